//! `rule`.

use std::path::Path;

use super::print;
use crate::base::text::{printable, suggestion};
use crate::base::{Error, Result};
use crate::rule::{Dialect, Rule};
use crate::{data, method};

/// Prints the rule in a file, or that of the built-in method of this name.
pub fn run(source: &Path, is_latex: bool) -> Result<()> {
    let show =
        |rule: &Rule| if is_latex { print(rule.latex()) } else { print(format_args!("{}\n", rule.text.trim_end())) };
    let name = printable(&source.to_string_lossy());
    if source.is_file() || source.extension().is_some() {
        let text = data::read_text(source)?;
        let rule = Rule::parse(&text).map_err(|fault| fault.into_error(&text).within(name))?;
        show(&rule)?;
        // As comments, so that what is printed is still a rule.
        let read: String = rule.typeset(Dialect::Plain).lines().map(|line| format!("#   {line}\n")).collect();
        return if is_latex { Ok(()) } else { print(format_args!("\n# It is read as:\n{read}")) };
    }
    let built_in = || method::ALL.iter().filter(|family| !family.spec.is_user_defined());
    let Some(family) = built_in().find(|family| family.spec.name == name) else {
        let hint = suggestion(&name, built_in().map(|family| family.spec.name));
        return Err(Error::input(format!("`{name}` is neither a file nor a built-in method; {hint}")));
    };
    show(family.rule().ok_or_else(|| {
        Error::input(format!("{name} does more than a rule can say; `phibench list methods` describes it"))
    })?)
}
