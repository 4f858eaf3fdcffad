//! Writes a rule's expressions as mathematics: for the window, for a terminal, and for LaTeX.

use super::syntax::{Expr, Form, Index, Name, Operator, Range, Relation, Syntax};
use crate::base::text::exact;
use crate::base::{latex, markup};
use crate::formula::is_builtin;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// Unicode with `_{…}` and `^{…}`, which the window sets.
    Marked,
    /// Unicode alone.
    Plain,
    Latex,
}

/// How tightly an expression binds. One that binds less than its place demands gets brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Quotient,
    Product,
    Power,
    Atom,
}

fn binding(form: &Form) -> Binding {
    match form {
        Form::If(_) => Binding::Choice,
        Form::Binary(Operator::Or, _) => Binding::Or,
        Form::Binary(Operator::And, _) | Form::Not(_) => Binding::And,
        Form::Binary(Operator::Compare(_), _) | Form::Call("odd" | "even" | "has", _) => Binding::Comparison,
        Form::Binary(Operator::Add | Operator::Subtract, _) | Form::Negative(_) => Binding::Sum,
        Form::Binary(Operator::Divide | Operator::DivideEach | Operator::MultiplyEach, _) => Binding::Quotient,
        Form::Binary(Operator::Multiply, _) => Binding::Product,
        Form::Binary(Operator::Power | Operator::PowerEach, _) => Binding::Power,
        Form::Number(value) if exact(*value).contains('e') => Binding::Product,
        _ => Binding::Atom,
    }
}

impl Dialect {
    fn pick<T>(self, unicode: T, in_latex: T) -> T {
        if self == Self::Latex { in_latex } else { unicode }
    }

    /// `mark` is `_` or `^`. The window cannot set one script within another, so the inner one is made plain.
    fn script(self, mark: char, text: &str) -> String {
        match self {
            Self::Latex => format!("{mark}{{{text}}}"),
            Self::Marked => format!("{mark}{{{}}}", markup::plain(text).replace(['{', '}'], "")),
            Self::Plain => markup::plain(&format!("{mark}{{{}}}", text.replace(['{', '}'], ""))),
        }
    }

    /// Words within a formula.
    pub fn words(self, words: &str) -> String {
        self.pick(words.to_owned(), format!("\\text{{{words}}}"))
    }
}

/// A letter or a word, without accents and indices.
fn stem(word: &str, dialect: Dialect) -> String {
    let word = match word {
        "phi" => "varphi",
        "epsilon" => "varepsilon",
        "inf" => return dialect.pick("∞", "\\infty ").to_owned(),
        "Knorm" => return dialect.pick("‖K‖", "\\|K\\|").to_owned(),
        word => word,
    };
    match latex::greek(word) {
        Some(letter) => dialect.pick(letter.to_string(), format!("\\{word} ")),
        None if word.len() > 1 => dialect.pick(word.to_owned(), format!("\\mathrm{{{word}}}")),
        None => word.to_owned(),
    }
}

pub fn name(name: &Name, dialect: Dialect) -> String {
    let is_letter = |word: &str| word.len() == 1 || latex::greek(word).is_some();
    let (word, label) =
        if name.word == "Lf" { ("L", "f") } else { name.word.split_once('_').unwrap_or((&name.word, "")) };
    let letters = Some(word.trim_end_matches(|letter: char| letter.is_ascii_digit())).filter(|stem| is_letter(stem));
    let (word, digits) = word.split_at(letters.unwrap_or(word).len());
    let accents = [("bar", "\u{304}"), ("hat", "\u{302}"), ("tilde", "\u{303}"), ("star", "")];
    let accented = accents
        .iter()
        .find_map(|&(suffix, mark)| Some((word.strip_suffix(suffix).filter(|stem| is_letter(stem))?, suffix, mark)));
    let mut text = match accented {
        Some((letter, "star", _)) => stem(letter, dialect).trim_end().to_owned() + &dialect.script('^', "*"),
        Some((letter, accent, mark)) => {
            dialect.pick(stem(letter, dialect) + mark, format!("\\{accent}{{{}}}", stem(letter, dialect).trim_end()))
        }
        None => stem(word, dialect),
    };
    let index = name.index.to_string().replace('-', dialect.pick("−", "-"));
    let label =
        if label.len() > 1 { dialect.pick(label.to_owned(), format!("\\mathrm{{{label}}}")) } else { label.to_owned() };
    let subscripts: Vec<&str> = [digits, &label, &index].into_iter().filter(|part| !part.is_empty()).collect();
    if !subscripts.is_empty() {
        text = text.trim_end().to_owned() + &dialect.script('_', &subscripts.join(","));
    }
    text
}

fn number(value: f64, dialect: Dialect) -> String {
    let written = exact(value);
    let Some((mantissa, exponent)) = written.split_once('e') else { return written };
    let power = "10".to_owned() + &dialect.script('^', &exponent.replace('-', dialect.pick("−", "-")));
    if mantissa == "1" { power } else { format!("{mantissa}{}{power}", dialect.pick("·", " \\cdot ")) }
}

pub fn relation(relation: Relation, dialect: Dialect) -> &'static str {
    dialect.pick(["<", "≤", ">", "≥", "=", "≠"], ["<", "\\le", ">", "\\ge", "=", "\\ne"])[relation as usize]
}

/// `expression`, in brackets unless it binds at least so tightly.
fn operand(expression: &Expr, least: Binding, dialect: Dialect) -> String {
    let text = self::expression(expression, dialect);
    let is_fraction = dialect == Dialect::Latex && matches!(expression.form, Form::Binary(Operator::Divide, _));
    let has = if is_fraction { Binding::Power } else { binding(&expression.form) };
    if has >= least { text } else { enclosed(["(", ")"], &text, dialect) }
}

/// LaTeX's brackets grow around a fraction.
fn enclosed([open, close]: [&str; 2], text: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Latex && text.contains("\\frac") {
        format!("\\left{open}{text}\\right{close}")
    } else {
        format!("{open}{text}{close}")
    }
}

pub fn expression(expression: &Expr, dialect: Dialect) -> String {
    let part = |part: &Expr, least: Binding| operand(part, least, dialect);
    match &expression.form {
        Form::Number(value) => number(*value, dialect),
        Form::Flag(flag) => dialect.words(&flag.to_string()),
        Form::Name(word) => name(word, dialect),
        Form::Negative(inner) => format!("{}{}", dialect.pick("−", "-"), part(inner, Binding::Quotient)),
        Form::Not(inner) => dialect.words("not ") + &part(inner, Binding::Comparison),
        Form::Binary(operator, operands) => binary(*operator, operands, dialect),
        Form::Call(function, arguments) => call(function, arguments, dialect),
        Form::OwnCall(function, arguments) => {
            name(&Name::new(function, Index::Unwritten), dialect) + &listed(["(", ")"], arguments, dialect)
        }
        Form::If(_) => cases(expression, dialect),
        Form::NoCase => String::new(),
    }
}

fn binary(operator: Operator, [left, right]: &[Expr; 2], dialect: Dialect) -> String {
    let infix = |sign: &str, least: [Binding; 2]| {
        format!("{}{sign}{}", operand(left, least[0], dialect).trim_end(), operand(right, least[1], dialect))
    };
    let whole = |part: &Expr| expression(part, dialect).trim_end().to_owned();
    match operator {
        Operator::Add => infix(" + ", [Binding::Sum, Binding::Quotient]),
        Operator::Subtract => infix(dialect.pick(" − ", " - "), [Binding::Sum, Binding::Quotient]),
        Operator::Multiply => {
            let [a, b] = [operand(left, Binding::Product, dialect), operand(right, Binding::Power, dialect)];
            // Two words would run together, and so would a number and what comes before it.
            let is_word = |letters: &mut dyn Iterator<Item = char>| {
                letters.take(2).filter(char::is_ascii_alphabetic).count() == 2
            };
            let gap = match dialect {
                _ if b.starts_with(|letter: char| letter.is_ascii_digit()) => dialect.pick("·", " \\cdot "),
                Dialect::Latex if a.contains("\\mathrm") && a.ends_with('}') => "\\,",
                Dialect::Latex => " ",
                _ if is_word(&mut a.chars().rev()) || is_word(&mut b.chars()) => " ",
                _ => "",
            };
            format!("{}{gap}{b}", a.trim_end())
        }
        Operator::Divide if dialect == Dialect::Latex => format!("\\frac{{{}}}{{{}}}", whole(left), whole(right)),
        Operator::Divide => infix("/", [Binding::Quotient, Binding::Power]),
        Operator::MultiplyEach => infix(dialect.pick(" ⊙ ", " \\odot "), [Binding::Product, Binding::Power]),
        Operator::DivideEach => infix(dialect.pick(" ⊘ ", " \\oslash "), [Binding::Product, Binding::Power]),
        Operator::Power | Operator::PowerEach => {
            let base = operand(left, Binding::Atom, dialect).trim_end().to_owned();
            // A star is a superscript already, and LaTeX takes no second one.
            let is_starred = matches!(left.form, Form::Name(_)) && base.contains('*');
            let base = if is_starred { enclosed(["(", ")"], &base, dialect) } else { base };
            base + &dialect.script('^', &whole(right))
        }
        Operator::Compare(kind) => infix(&format!(" {} ", relation(kind, dialect)), [Binding::Sum; 2]),
        Operator::And => infix(&dialect.words(" and "), [Binding::And; 2]),
        Operator::Or => infix(&dialect.words(" or "), [Binding::Or; 2]),
    }
}

fn listed(brackets: [&str; 2], arguments: &[Expr], dialect: Dialect) -> String {
    let texts: Vec<String> =
        arguments.iter().map(|argument| expression(argument, dialect).trim_end().to_owned()).collect();
    enclosed(brackets, &texts.join(", "), dialect)
}

fn call(function: &str, arguments: &[Expr], dialect: Dialect) -> String {
    let round = |arguments: &[Expr]| listed(["(", ")"], arguments, dialect);
    let named = |word: &str| dialect.pick(word.to_owned(), format!("\\operatorname{{{word}}}"));
    match (function, arguments) {
        ("norm", _) => listed(dialect.pick(["‖"; 2], ["\\|"; 2]), arguments, dialect),
        ("abs", _) => listed(["|"; 2], arguments, dialect),
        ("dot", _) => listed(dialect.pick(["⟨", "⟩"], ["\\langle ", "\\rangle "]), arguments, dialect),
        ("min" | "max", _) => {
            dialect.pick("", "\\").to_owned()
                + function
                + &listed(dialect.pick(["{", "}"], ["\\{", "\\}"]), arguments, dialect)
        }
        ("sqrt", [inner]) if dialect == Dialect::Latex => format!("\\sqrt{{{}}}", expression(inner, dialect)),
        ("sqrt", [inner]) => format!("√{}", operand(inner, Binding::Atom, dialect)),
        ("odd" | "even", [n]) => operand(n, Binding::Sum, dialect) + &dialect.words(&format!(" is {function}")),
        ("has", [parameter]) => expression(parameter, dialect) + &dialect.words(" is given"),
        ("prox" | "dual_prox", [point, step]) => {
            let penalty = if function == "prox" { "g".to_owned() } else { format!("h{}", dialect.pick("*", "^*")) };
            let subscript = match operand(step, Binding::Product, dialect).trim_end() {
                "1" => penalty,
                step => format!("{step}{}{penalty}", dialect.pick("", " ")),
            };
            named("prox") + &dialect.script('_', &subscript) + &round(std::slice::from_ref(point))
        }
        ("P", _) => "P".to_owned() + &dialect.script('_', "C") + &round(arguments),
        ("KT", _) => "K".to_owned() + &dialect.script('^', "T") + &round(arguments),
        ("grad", _) => dialect.pick("∇f", "\\nabla f").to_owned() + &round(arguments),
        _ if function.len() == 1 => function.to_owned() + &round(arguments),
        _ => named(function) + &round(arguments),
    }
}

/// A chain of `if`, as rows in LaTeX and as a sentence elsewhere.
fn cases(mut choice: &Expr, dialect: Dialect) -> String {
    let mut rows = Vec::new();
    while let Form::If(parts) = &choice.form {
        let [condition, value] = [0, 1].map(|part| operand(&parts[part], Binding::Or, dialect));
        rows.push(dialect.pick(format!("{value} if {condition}"), format!("{value} & \\text{{if }} {condition}")));
        choice = &parts[2];
    }
    if !matches!(choice.form, Form::NoCase) {
        rows.push(expression(choice, dialect) + dialect.pick("", " & \\text{otherwise}"));
    }
    dialect.pick(rows.join(", else "), format!("\\begin{{cases}} {} \\end{{cases}}", rows.join(" \\\\ ")))
}

/// Two ends within the brackets of an interval.
pub fn bracketed(is_closed: [bool; 2], [low, high]: [String; 2]) -> String {
    format!("{}{low}, {high}{}", if is_closed[0] { '[' } else { '(' }, if is_closed[1] { ']' } else { ')' })
}

pub fn range(range: &Range, dialect: Dialect) -> String {
    bracketed(range.is_closed, range.ends.each_ref().map(|end| expression(end, dialect).trim_end().to_owned()))
}

/// A default as a preset would write it, if it uses only numbers, n, L and what formulas have.
pub fn formula(expression: &Expr, syntax: &Syntax) -> Option<String> {
    let part = |part: &Expr, least: Binding| {
        let text = formula(part, syntax)?;
        Some(
            if binding(&part.form).max(if let Form::Number(_) = part.form { Binding::Atom } else { Binding::Choice })
                >= least
            {
                text
            } else {
                format!("({text})")
            },
        )
    };
    let is_own = |word: &str| syntax.givens.iter().any(|given| given.name.word == word);
    Some(match &expression.form {
        Form::Number(value) => exact(*value),
        Form::Name(Name { word, .. }) if !is_own(word) && (is_builtin(word) || word == "n" || word == "L") => {
            word.clone()
        }
        Form::Negative(inner) => format!("-{}", part(inner, Binding::Power)?),
        Form::Binary(operator, operands) => {
            let (sign, least) = match operator {
                Operator::Add => ("+", [Binding::Sum, Binding::Quotient]),
                Operator::Subtract => ("-", [Binding::Sum, Binding::Quotient]),
                Operator::Multiply => ("*", [Binding::Quotient, Binding::Power]),
                Operator::Divide => ("/", [Binding::Quotient, Binding::Power]),
                Operator::Power => ("^", [Binding::Atom; 2]),
                _ => return None,
            };
            format!("{}{sign}{}", part(&operands[0], least[0])?, part(&operands[1], least[1])?)
        }
        Form::Call(function, arguments) if is_builtin(function) && arguments.len() <= 2 => {
            let arguments: Option<Vec<String>> = arguments.iter().map(|argument| formula(argument, syntax)).collect();
            format!("{function}({})", arguments?.join(", "))
        }
        _ => return None,
    })
}
