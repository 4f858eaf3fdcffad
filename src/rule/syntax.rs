//! A rule as it is written: its lines, and the trees of their expressions.

use std::fmt::{self, Display};

use super::fault::Span;

/// Which member of a sequence a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    /// None is written, which means n.
    Unwritten,
    /// n plus this.
    Running(i32),
    /// A start value, as in x₁.
    Fixed(i32),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// In ASCII, whatever the spelling was: λ̄ and `\bar{\lambda}` are both "lambdabar".
    pub word: String,
    pub index: Index,
}

impl Name {
    pub fn new(word: &str, index: Index) -> Self {
        Self { word: word.to_owned(), index }
    }

    /// How far its index lies past n, unless that is fixed.
    pub fn offset(&self) -> Option<i32> {
        match self.index {
            Index::Unwritten => Some(0),
            Index::Running(offset) => Some(offset),
            Index::Fixed(_) => None,
        }
    }
}

/// Writes the index without its underscore or braces.
impl Display for Index {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unwritten => Ok(()),
            Self::Running(0) => write!(out, "n"),
            Self::Running(offset) => write!(out, "n{offset:+}"),
            Self::Fixed(index) => write!(out, "{index}"),
        }
    }
}

/// Writes the name as a rule would.
impl Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let index = self.index.to_string();
        match index.len() {
            0 => write!(out, "{}", self.word),
            1 => write!(out, "{}_{index}", self.word),
            _ => write!(out, "{}_{{{index}}}", self.word),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Relation {
    #[inline]
    pub fn holds(self, a: f64, b: f64) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
            Self::Equal => a == b,
            Self::Unequal => a != b,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// `.*`, which works by component, as the next two do.
    MultiplyEach,
    DivideEach,
    PowerEach,
    Compare(Relation),
    And,
    Or,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub span: Span,
    pub form: Form,
    /// The levels of its tree. The reader limits them, so that whatever walks the tree has enough stack.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(f64),
    Flag(bool),
    Name(Name),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// A call of a function of the language.
    Call(&'static str, Vec<Expr>),
    /// A call of a function that the rule defines.
    OwnCall(String, Vec<Expr>),
    /// The condition, the value where it holds, and the value where it does not.
    If(Box<[Expr; 3]>),
    /// What follows the last row of a `cases` that has no `otherwise`.
    NoCase,
}

impl Form {
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Number(_) | Self::Flag(_) | Self::Name(_) | Self::NoCase => &[],
            Self::Negative(inner) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Binary(_, operands) => &operands[..],
            Self::Call(_, arguments) | Self::OwnCall(_, arguments) => arguments,
            Self::If(parts) => &parts[..],
        }
    }
}

impl Expr {
    pub fn contains(&self, test: &impl Fn(&Form) -> bool) -> bool {
        test(&self.form) || self.form.parts().iter().any(|part| part.contains(test))
    }
}

/// `a_n = …`
#[derive(Clone, Debug)]
pub struct Assignment {
    pub name: Name,
    /// The place of the name.
    pub span: Span,
    pub value: Expr,
}

/// A parameter: `given mu = 0.5 in (0, 1)`.
#[derive(Clone, Debug)]
pub struct Given {
    pub name: Name,
    pub span: Span,
    /// What a preset calls it.
    pub field: String,
    pub default: Option<Expr>,
    /// It may be left without a value, which `has` then tells.
    pub is_optional: bool,
    pub range: Option<Range>,
    /// The line's comment.
    pub meaning: String,
}

impl Given {
    pub fn is_flag(&self) -> bool {
        self.default.as_ref().is_some_and(|default| matches!(default.form, Form::Flag(_)))
    }
}

/// The values that the theory covers.
#[derive(Clone, Debug)]
pub struct Range {
    pub ends: [Expr; 2],
    pub is_closed: [bool; 2],
}

/// `h(z) = …`
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub span: Span,
    pub arguments: Vec<String>,
    pub value: Expr,
}

/// `search a from A by B`, some lines, and `until condition`.
#[derive(Clone, Debug)]
pub struct Search {
    /// The name that is searched, with its first trial.
    pub first: Assignment,
    pub factor: Expr,
    pub lines: Vec<Assignment>,
    pub until: Expr,
}

/// What a `report` line can set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reported {
    Step,
    Base,
    Auxiliary,
    Residual,
}

impl Reported {
    pub const ALL: [Self; 4] = [Self::Step, Self::Base, Self::Auxiliary, Self::Residual];

    pub fn word(self) -> &'static str {
        ["step", "base", "auxiliary", "residual"][self as usize]
    }
}

/// `check A <= B when condition`
#[derive(Clone, Debug)]
pub struct Check {
    /// The place of all that follows the word `check`.
    pub span: Span,
    pub sides: [Expr; 2],
    /// The relation is ≤, and not ≥.
    pub is_at_most: bool,
    pub when: Option<Expr>,
}

/// A line of the iteration, or a start value.
#[derive(Clone, Debug)]
pub enum Line {
    Assignment(Assignment),
    Search(Box<Search>),
}

/// A whole rule, with its lines sorted by kind.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub title: String,
    pub source: String,
    pub givens: Vec<Given>,
    pub functions: Vec<Function>,
    pub starts: Vec<Assignment>,
    pub lines: Vec<Line>,
    pub reports: Vec<(Reported, Expr)>,
    pub watches: Vec<Assignment>,
    pub checks: Vec<Check>,
}

impl Syntax {
    /// The lines of the iteration that give a name its value, those of searches included.
    pub fn assignments(&self) -> impl Iterator<Item = &Assignment> {
        self.lines.iter().flat_map(|line| match line {
            Line::Assignment(assignment) => std::iter::once(assignment).chain(&[]),
            Line::Search(search) => std::iter::once(&search.first).chain(&search.lines[..]),
        })
    }
}
