//! Rules: a method as its paper prints it. One text is what runs, what the window typesets, and what LaTeX gets.
//!
//! `read` turns the text, which may be LaTeX, into a tree of `syntax`. `check` gives each name its meaning and each
//! value its shape, which makes a `graph`. Those two need no problem, and [`Rule::parse`] does both.
//!
//! For one run, `compile` puts in the parameters and writes a `program` of `operation`s. The `plan` gives each vector its
//! buffer, and a [`Machine`] runs that. A linear combination is one pass over its vectors, and an iteration allocates
//! nothing once its way is planned. A rule can reach no file, and its only loop is a search, which can be stopped.
//!
//! The texts of the built-in methods are in `builtin/`.

mod check;
mod compile;
mod fault;
mod graph;
mod listing;
mod numbers;
mod operation;
mod parameters;
mod plan;
mod program;
mod read;
mod run;
pub mod searching;
mod syntax;
pub mod typeset;
pub mod words;

pub use compile::{Target, compile};
pub use fault::Fault;
pub use graph::Constant;
pub use numbers::Setting;
pub use parameters::Described;
pub use program::Uses;
pub use run::{Beginning, CheckResult, Machine, NamedValue};
pub use typeset::Dialect;

use graph::{Graph, Value};
use syntax::Syntax;

/// The longest text, in bytes.
const LONGEST: usize = 20_000;

/// A rule that has been read and checked.
#[derive(Debug)]
pub struct Rule {
    pub text: String,
    syntax: Syntax,
    graph: Graph,
}

impl Rule {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        if text.len() > LONGEST {
            let end = text.floor_char_boundary(LONGEST);
            return Err(Fault::new(&(end..end), format!("the rule is longer than the limit of {LONGEST} bytes")));
        }
        let syntax = read::read(text)?;
        Ok(Self { text: text.to_owned(), graph: check::check(&syntax, text)?, syntax })
    }

    pub fn title(&self) -> &str {
        &self.syntax.title
    }

    pub fn source(&self) -> &str {
        &self.syntax.source
    }

    /// Whether it works on the parts of f(x) + g(x) + h(Kx).
    pub fn is_primal_dual(&self) -> bool {
        self.graph.is_primal_dual
    }

    /// Whether it has a sequence or a parameter of this name, which is then a metric.
    pub fn has_name(&self, word: &str) -> bool {
        self.graph.sequences.iter().any(|sequence| sequence.name == word)
            || self.syntax.givens.iter().any(|given| given.name.word == word)
    }

    pub fn has_search(&self) -> bool {
        self.graph.values().any(|value| matches!(value, Value::Trial(_)))
    }

    pub fn has_half_space(&self) -> bool {
        self.graph.values().any(|value| matches!(value, Value::HalfSpace { .. }))
    }

    /// The place of each `check` in the text.
    pub fn places_of_checks(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.syntax.checks.iter().map(|check| check.span.clone())
    }
}
