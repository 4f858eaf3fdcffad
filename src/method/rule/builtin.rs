//! The rules of the built-in methods.
//!
//! A file in `rule/builtin/` has a method's lines, and the symbol of each parameter. The defaults, ranges and meanings
//! are in the method's declaration, which the forms need too. The two are put together here, into the one text that is
//! shown, copied and run.

use std::sync::{LazyLock, OnceLock};

use crate::base::markup;
use crate::base::text::exact;
use crate::method::{ALL, Family, named};
use crate::rule::{Dialect, Rule, typeset};
use crate::schema::{Fallback, Kind, Param, Spec};

/// The lines of the file of this name.
macro_rules! lines {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/rule/builtin/", $name, ".rule"))
    };
}
pub(crate) use lines;

struct Written {
    rule: Rule,
    typeset: String,
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "only the window sets it"))]
    latex: String,
}

impl Family {
    fn written(&self) -> Option<&'static Written> {
        static WRITTEN: LazyLock<Vec<OnceLock<Written>>> =
            LazyLock::new(|| ALL.iter().map(|_| OnceLock::new()).collect());
        let lines = self.lines?;
        let place = ALL.iter().position(|family| family.spec.name == self.spec.name)?;
        Some(WRITTEN[place].get_or_init(|| {
            let text = whole_text(&self.spec, lines);
            let rule =
                Rule::parse(&text).unwrap_or_else(|fault| panic!("{}: {}", self.spec.name, fault.into_error(&text)));
            Written { typeset: rule.typeset(Dialect::Marked), latex: rule.typeset(Dialect::Latex), rule }
        }))
    }

    /// None where the language cannot say the method.
    pub fn rule(&self) -> Option<&'static Rule> {
        self.written().map(|written| &written.rule)
    }
}

/// The mathematics of a method or a problem, with `_{…}` and `^{…}`.
pub fn mathematics(spec: &'static Spec) -> &'static str {
    named(spec.name).and_then(Family::written).map_or(spec.rule, |written| &written.typeset)
}

/// The same in LaTeX, where it is a rule. Otherwise nothing.
#[cfg(feature = "gui")]
pub fn latex(spec: &Spec) -> &'static str {
    named(spec.name).and_then(Family::written).map_or("", |written| &written.latex)
}

/// A line `given lambda as step …` of a file.
struct Naming<'a> {
    symbol: &'a str,
    field: String,
    /// What the line says itself, which the declaration then need not.
    rest: String,
}

fn naming(line: &str) -> Option<Naming<'_>> {
    let words: Vec<&str> = line.strip_prefix("given ").or(line.strip_prefix("optional "))?.split(' ').collect();
    Some(match words[..] {
        [symbol, "as", field, ..] => Naming { symbol, field: field.to_owned(), rest: words[3..].join(" ") },
        _ => Naming { symbol: words[0], field: words[0].replace('_', ""), rest: words[1..].join(" ") },
    })
}

fn whole_text(spec: &Spec, lines: &str) -> String {
    let namings: Vec<Naming> = lines.lines().filter_map(naming).collect();
    let mut text = format!("title: {}\nsource: {}\n\n", spec.words(), spec.source);
    for line in lines.lines() {
        text += &naming(line).map_or(line.to_owned(), |own| completed(line, &own, spec, &namings));
        text += "\n";
    }
    text
}

/// A parameter's line, with its default, its range and its meaning.
fn completed(line: &str, own: &Naming, spec: &Spec, namings: &[Naming]) -> String {
    let param = spec.param(&own.field).expect("the tests hold each file to its declaration");
    let mut line = line.strip_suffix(&own.rest).unwrap_or(line).trim_end().to_owned();
    if !matches!(param.fallback, Fallback::Optional(_)) {
        line += &format!(" = {}", param.fallback.example().trim_matches('"'));
    }
    let range = range(param, namings).filter(|_| !own.rest.contains("in ("));
    for part in [own.rest.clone()].into_iter().chain(range).filter(|part| !part.is_empty()) {
        line += &format!(" {part}");
    }
    format!("{line}  # {}", markup::plain(param.meaning))
}

/// The values that make sense, as far as the theory covers them.
fn range(param: &Param, namings: &[Naming]) -> Option<String> {
    let interval = param.interval();
    let mut ends = [(exact(interval.low), interval.has_low), (exact(interval.high), interval.has_high)];
    if let Some(theory) = param.theory {
        let words = theory.bound.split_inclusive(|letter: char| !letter.is_alphanumeric());
        let in_symbols = words.map(|word| {
            let name = word.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            namings
                .iter()
                .find(|naming| naming.field == name)
                .map_or(word.to_owned(), |naming| word.replace(name, naming.symbol))
        });
        ends[usize::from(theory.relation != ">")] = (in_symbols.collect(), theory.relation == "≤");
    }
    let [(low, has_low), (high, has_high)] = ends;
    let is_bounded = !matches!(param.kind, Kind::Flag) && (param.theory.is_some() || interval.low.is_finite());
    is_bounded.then(|| format!("in {}", typeset::bracketed([has_low, has_high], [low, high])))
}
