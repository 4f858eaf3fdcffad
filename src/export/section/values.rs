//! The values of a preset as they stand in a sentence of LaTeX.

use std::path::Path;

use crate::base::text::{counted, grouped, joined};
use crate::base::{bibliography, label, latex};
use crate::formula::{self, Expr};
use crate::schema::{self, Kind, Node, Param, Spec, Value};

/// A longer vector, or a matrix with more rows or columns, is only described.
const MOST_ENTRIES: usize = 12;
const MOST_ROWS: usize = 6;
/// Begins a law, from which each entry is drawn.
const LAW: &str = "\\mathcal";

/// One of our own sentences, which are Unicode with `_{…}`, `^{…}` and backticks.
pub fn prose(text: &str) -> String {
    label::latex(&text.replace('`', ""))
}

/// One of our own formulas.
pub fn mathematics(formula: &str) -> String {
    label::latex(&label::of_formula(formula))
}

/// The `\cite` of the works that a `source` names, or nothing.
pub fn citation(source: &str) -> String {
    let keys: Vec<String> = bibliography::cited_in(source).iter().map(bibliography::Work::key).collect();
    if keys.is_empty() { String::new() } else { format!("~\\cite{{{}}}", keys.join(", ")) }
}

/// What stands between dollars for a number, a formula, or a short vector or matrix of those.
pub fn as_mathematics(node: &Node, kind: Kind) -> Option<String> {
    let entries =
        |list: &[Node]| list.iter().map(|entry| as_mathematics(entry, Kind::NUMBER)).collect::<Option<Vec<_>>>();
    match &node.value {
        Value::Number(value) => Some(Expr::Number(*value).latex()),
        Value::Text(text) if schema::form(node, kind).is_formula() => Some(formula::parse(text).ok()?.latex()),
        Value::List(rows) if rows.first().is_some_and(|row| !row.items().is_empty()) => {
            let line = |row: &Node| Some(entries(row.items()).filter(|row| row.len() <= MOST_ROWS)?.join(" & "));
            let lines = rows.iter().map(line).collect::<Option<Vec<_>>>().filter(|lines| lines.len() <= MOST_ROWS)?;
            Some(format!("\\left(\\begin{{smallmatrix}}{}\\end{{smallmatrix}}\\right)", lines.join("\\\\")))
        }
        Value::List(list) if list.len() <= MOST_ENTRIES => Some(format!("({})", entries(list)?.join(",\\allowbreak "))),
        Value::Call { name, args, .. } if let ([first, second], "Uniform" | "Normal") = (&args[..], name.as_str()) => {
            let [first, second] = [first, second].map(|arg| as_mathematics(&arg.node, Kind::NUMBER));
            let (letter, square) = if name == "Normal" { ('N', "^2") } else { ('U', "") };
            Some(format!("{LAW}{{{letter}}}({}, {{{}}}{square})", first?, second?))
        }
        Value::Call { name, args, .. }
            if ["Point", "Constant", "Entries"].contains(&name.as_str()) && args.len() == 1 =>
        {
            as_mathematics(&args[0].node, if name == "Point" { Kind::VECTOR } else { Kind::Field })
        }
        _ => None,
    }
}

fn in_words(node: &Node, kind: Kind) -> String {
    match (&node.value, schema::form(node, kind)) {
        (Value::Text(path), Kind::Path) => {
            format!("\\texttt{{{}}}", latex::text(&Path::new(path).file_name().unwrap_or_default().to_string_lossy()))
        }
        (Value::Text(text), _) => latex::text(text),
        (Value::Call { .. }, Kind::Record(spec)) => call(node, spec),
        (Value::List(items), Kind::List(item))
            if items.len() <= MOST_ENTRIES && !items[..].iter().any(|row| !row.items().is_empty()) =>
        {
            joined(&items.iter().map(|node| value(node, *item)).collect::<Vec<_>>())
        }
        (Value::List(rows), _) => match rows.first().map_or(0, |row| row.items().len()) {
            0 => format!("a given list of {}", counted(rows.len(), "value")),
            columns => {
                format!("a given matrix of {} and {} columns", counted(rows.len(), "row"), grouped(columns as u64))
            }
        },
        _ => latex::text(&node.to_string()),
    }
}

pub fn value(node: &Node, kind: Kind) -> String {
    as_mathematics(node, kind).map_or_else(|| in_words(node, kind), |source| format!("${source}$"))
}

/// A set, a law, a file or the like, with its own parameters.
fn call(node: &Node, spec: &Spec) -> String {
    let settings = settings(node, spec.declared().copied()).join(", ");
    match (prose(&spec.words()), settings) {
        (name, settings) if name.is_empty() || settings.is_empty() => name + &settings,
        (name, settings) => format!("{name} ({settings})"),
    }
}

/// `name = value`, or words to that effect. `name` is LaTeX.
fn assignment(name: &str, node: &Node, kind: Kind) -> String {
    let Some(source) = as_mathematics(node, kind) else { return format!("{name}: {}", in_words(node, kind)) };
    let relation = if source.starts_with(LAW) { "\\sim" } else { "=" };
    match name.strip_suffix('$') {
        Some(open) => format!("{open} {relation} {source}$"),
        None => format!("{name}${{}} {relation} {source}$"),
    }
}

/// The same for one of our own symbols.
pub fn equation(symbol: &str, node: &Node, kind: Kind) -> String {
    assignment(&mathematics(symbol), node, kind)
}

/// Each parameter that a call gives or has a default for. A flag is named where it is set.
pub fn settings<'a>(call: &Node, params: impl Iterator<Item = Param<'a>>) -> Vec<String> {
    let setting = |param: Param| {
        let default =
            if let schema::Fallback::Default(text) = param.fallback { schema::parse(text).ok() } else { None };
        let node = call.get(param.name).or(default.as_ref())?;
        let words = param.name.replace('_', " ");
        match node.value {
            Value::Flag(is_set) => is_set.then(|| latex::text(&words)),
            // A size m that is the variable m needs no saying.
            _ if matches!(param.kind, Kind::Code) || node.text() == Some(param.symbol) => None,
            _ if !param.symbol.is_empty() => Some(equation(param.symbol, node, param.kind)),
            _ if words.len() == 1 => Some(equation(&words, node, param.kind)),
            _ => Some(assignment(&latex::text(&words), node, param.kind)),
        }
    };
    params.filter_map(setting).collect()
}
