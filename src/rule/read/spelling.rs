//! The many ways in which a paper, LaTeX and a keyboard spell the same thing.

/// The signs that the parser knows. All other spellings become one of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
    Times,
    Over,
    Power,
    TimesEach,
    OverEach,
    PowerEach,
    Equals,
    Same,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Comma,
    Semicolon,
    FullStop,
    /// The underscore after `prox`.
    Subscript,
    /// ‖
    DoubleBar,
    Bar,
    Fraction,
    Root,
    Open(Bracket),
    Close(Bracket),
    /// The `&` within `cases`.
    Column,
    /// The `\\` within `cases`.
    Row,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    /// `{…}` and `\{…\}`
    Curly,
    Angle,
    Cases,
}

impl Bracket {
    pub fn closer(self) -> &'static str {
        [")", "]", "}", "\\rangle", "\\end{cases}"][self as usize]
    }
}

use Bracket::{Angle, Curly, Round, Square};
use Sign::*;

/// Where one spelling begins another, the longer stands first.
#[rustfmt::skip]
pub const SIGNS: &[(&str, Sign)] = &[
    (".*", TimesEach), ("./", OverEach), (".^", PowerEach), (":=", Equals), ("==", Same), ("!=", Unequal),
    ("~=", Unequal), ("<=", AtMost), (">=", AtLeast), ("||", DoubleBar), ("\\|", DoubleBar),
    ("\\{", Open(Curly)), ("\\}", Close(Curly)),
    ("+", Plus), ("-", Minus), ("−", Minus), ("–", Minus), ("*", Times), ("·", Times), ("⋅", Times), ("×", Times),
    ("/", Over), ("^", Power), ("=", Equals), ("≔", Equals), ("≠", Unequal), ("<", Less), ("≤", AtMost), ("⩽", AtMost),
    (">", Greater), ("≥", AtLeast), ("⩾", AtLeast), (",", Comma), (";", Semicolon), (".", FullStop), ("_", Subscript),
    ("‖", DoubleBar), ("∥", DoubleBar), ("|", Bar), ("√", Root), ("⊙", TimesEach),
    ("(", Open(Round)), (")", Close(Round)), ("[", Open(Square)), ("]", Close(Square)),
    ("{", Open(Curly)), ("}", Close(Curly)), ("⟨", Open(Angle)), ("⟩", Close(Angle)), ("〈", Open(Angle)), ("〉", Close(Angle)),
];

/// LaTeX's commands for signs.
#[rustfmt::skip]
pub const SIGN_COMMANDS: &[(&str, Sign)] = &[
    ("cdot", Times), ("times", Times), ("odot", TimesEach), ("oslash", OverEach), ("coloneqq", Equals),
    ("ne", Unequal), ("neq", Unequal), ("lt", Less), ("gt", Greater),
    ("le", AtMost), ("leq", AtMost), ("leqslant", AtMost), ("leqq", AtMost),
    ("ge", AtLeast), ("geq", AtLeast), ("geqslant", AtLeast), ("geqq", AtLeast),
    ("Vert", DoubleBar), ("lVert", DoubleBar), ("rVert", DoubleBar), ("parallel", DoubleBar),
    ("vert", Bar), ("lvert", Bar), ("rvert", Bar),
    ("frac", Fraction), ("dfrac", Fraction), ("tfrac", Fraction), ("sqrt", Root),
    ("langle", Open(Angle)), ("rangle", Close(Angle)), ("lbrace", Open(Curly)), ("rbrace", Close(Curly)),
];

/// Commands that only set the size or the spacing of something.
pub const PASSED_OVER: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr quad qquad \
                               displaystyle textstyle limits nonumber notag rm State";

/// Commands that are passed over together with their argument.
pub const PASSED_OVER_WITH_ARGUMENT: &str = "label tag hspace vspace";

/// Commands that only set the font of their argument.
pub const FONTS: &str = "text textrm textit mbox mathrm mathit mathbf mathsf mathcal boldsymbol bm operatorname";

/// Each accent's suffix in a name, its commands, its combining marks, and the letters that have it built in.
const ACCENTS: [(&str, &str, &str, &str); 3] = [
    ("bar", "bar overline", "\u{304}\u{305}", "āaēeīiōoūuȳy"),
    ("hat", "hat widehat", "\u{302}", "âaêeîiôoûuŵwŷyẑz"),
    ("tilde", "tilde widetilde", "\u{303}", "ãaẽeõoũuṽvỹy"),
];

/// The names that have two letters, each with its command and its character.
pub const TWIN_LETTERS: [(&str, [[&str; 2]; 2]); 2] =
    [("phi", [["\\phi", "ϕ"], ["\\varphi", "φ"]]), ("epsilon", [["\\epsilon", "ϵ"], ["\\varepsilon", "ε"]])];

pub fn is_in(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

pub fn accent_of_command(command: &str) -> Option<&'static str> {
    ACCENTS.iter().find(|accent| is_in(accent.1, command)).map(|accent| accent.0)
}

pub fn accent_of_mark(mark: char) -> Option<&'static str> {
    ACCENTS.iter().find(|accent| accent.2.contains(mark)).map(|accent| accent.0)
}

/// The name that a Greek letter, a letter with an accent, or ∞ stands for.
pub fn name_of_letter(letter: char) -> Option<String> {
    let accented = ACCENTS.iter().find_map(|(suffix, _, _, letters)| {
        let plain = letters.chars().skip_while(|&known| known != letter).nth(1).filter(|_| !letter.is_ascii())?;
        Some(format!("{plain}{suffix}"))
    });
    accented
        .or_else(|| name_of_command(if letter == '∞' { "infty" } else { crate::base::latex::name_of_greek(letter)? }))
}

/// The name that a command such as `\lambda` or `\min` stands for.
pub fn name_of_command(command: &str) -> Option<String> {
    let name = match command {
        "varphi" => "phi",
        "varepsilon" => "epsilon",
        "infty" => "inf",
        "arcsin" => "asin",
        "arccos" => "acos",
        "prox" | "min" | "max" | "in" => command,
        _ if crate::base::latex::greek(command).is_some() => command,
        _ => crate::formula::FUNCTIONS.iter().find(|function| function.0 == command)?.0,
    };
    Some(name.to_owned())
}

/// The plain form of a character that Unicode has as a subscript.
pub fn of_subscript(letter: char) -> Option<char> {
    "0123456789+-nk".chars().nth("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖ".chars().position(|known| known == letter)?)
}

/// What to write for a command that papers use, and rules lack.
pub fn advice_on(command: &str) -> &'static str {
    match command {
        "nabla" => "write F(z) for the gradient of f, or grad(z) in a primal–dual rule",
        "gets" | "leftarrow" => "write `=`, and give the new value its index, as in lambda_{n+1} = …",
        "sum" => "write sum(z) for the sum of the components of z",
        "dots" | "ldots" | "cdots" | "forall" => "a rule runs for n = 1, 2, … by itself, so leave this out",
        "arg" | "argmin" => "write the minimiser as prox(z, step), or P(z)",
        "Pi" | "proj" => "write P(z) for the projection",
        "top" | "intercal" => "write dot(u, v) for an inner product, and KT(y) for the transpose of K",
        "lfloor" | "lceil" => "it has no rounding; for every other iteration write `A if odd(n) else B`",
        _ => "if it is a macro of your paper, write what it stands for",
    }
}
