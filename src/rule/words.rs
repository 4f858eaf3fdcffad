//! The words and the functions of the language.

use crate::formula;

/// The words that lines and conditions are made of. A rule cannot use one as a name.
pub const KEYWORDS: [&str; 21] = [
    "given",
    "optional",
    "as",
    "in",
    "search",
    "from",
    "by",
    "until",
    "report",
    "watch",
    "check",
    "when",
    "if",
    "else",
    "otherwise",
    "and",
    "or",
    "not",
    "is",
    "true",
    "false",
];

/// The names that keep their meaning. A rule's own names hide any other name of the language.
pub const FIXED_NAMES: [&str; 4] = ["n", "F", "P", "prox"];

/// The functions besides those of formulas, each with how it is called.
pub const FUNCTIONS: [(&str, &str); 22] = [
    ("F", "F(z)"),
    ("G", "G(z)"),
    ("f", "f(z)"),
    ("g", "g(z)"),
    ("prox", "prox(z, step)"),
    ("P", "P(z)"),
    ("halfspace", "halfspace(z, a, y)"),
    ("norm", "norm(z)"),
    ("dot", "dot(u, v)"),
    ("sum", "sum(z)"),
    ("min", "min(a, b)"),
    ("max", "max(a, b)"),
    ("pow", "pow(a, b)"),
    ("odd", "odd(n)"),
    ("even", "even(n)"),
    ("has", "has(eta)"),
    ("probe", "probe(size)"),
    ("slope", "slope(size)"),
    ("K", "K(x)"),
    ("KT", "KT(y)"),
    ("grad", "grad(x)"),
    ("dual_prox", "dual_prox(y, step)"),
];

/// The values of the language.
pub const VALUES: [&str; 11] = ["n", "L", "phi", "pi", "e", "inf", "affine", "Knorm", "Lf", "xstar", "Jstar"];

/// A rule that uses one of these is primal–dual.
pub const PRIMAL_DUAL: [&str; 6] = ["K", "KT", "grad", "dual_prox", "Knorm", "Lf"];

pub fn functions() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.0).chain(formula::FUNCTIONS.iter().map(|function| function.0))
}

/// How a function of the language is called, as in "dot(u, v)".
pub fn usage(function: &str) -> String {
    FUNCTIONS.iter().find(|known| known.0 == function).map_or(format!("{function}(a)"), |known| known.1.to_owned())
}

/// The fields that every `Rule(…)` has.
pub const TAKEN_FIELDS: [&str; 3] = ["file", "code", "average"];
