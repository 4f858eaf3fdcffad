//! The part of LaTeX's mathematics that a label may hold: Greek, scripts, accents, norms, fractions, roots and fonts.
//!
//! A formula goes into the user's paper as it is. So [`read`] accepts only the commands listed here, and only as TeX
//! itself would take them. A colleague's preset can then neither put a command into that paper nor stop its compiling.

use super::text::excerpt;
use super::{latex, markup};

const MOST_BYTES: usize = 2000;
const MOST_NESTING: usize = 24;

/// Each symbol is followed by a command for it, besides the one that [`latex`] has.
const SYNONYMS: &str = "≤le ≥ge ≠ne →to ←gets …dots …ldots ′prime ∖setminus †dagger ∙bullet ¬neg ⇀rightharpoonup \
    ‖lVert ‖rVert ‖| |lvert |rvert |vert {{ }} %% && ## __ $$ ≤leqslant ≥geqslant ≲lesssim ≳gtrsim ⊘oslash";
const SPACES: [&str; 7] = [",", ":", ";", "!", " ", "quad", "qquad"];
const FUNCTIONS: &str = "min max sup inf lim liminf limsup log ln exp sin cos tan arcsin arccos arctan sinh cosh tanh \
    arg det dim ker";
/// Each combining accent is followed by its command.
const ACCENTS: &str = "\u{304}bar \u{305}overline \u{302}hat \u{302}widehat \u{303}tilde \u{303}widetilde \u{307}dot \
    \u{308}ddot \u{20d7}vec \u{30c}check \u{306}breve \u{332}underline";
const FONTS: &str = "mathrm mathbf mathit mathsf mathtt mathcal mathbb boldsymbol operatorname";
const FRACTIONS: [&str; 3] = ["frac", "tfrac", "dfrac"];
const SIZES: &str = "big bigl bigr Big Bigl Bigr bigg biggl biggr";
const DELIMITERS: &str = "()[]|/.‖{}⟨⟩⌊⌋⌈⌉";
/// Besides letters and digits, what may be a script without braces.
const BARE_SCRIPTS: &str = "+-−*∗⋆⊤⊥∞′∘†±";
/// The commands that LaTeX has only with `amsmath` and `amssymb`.
const OF_AMS: &str =
    "text tfrac dfrac mathbb boldsymbol operatorname lVert rVert lvert rvert leqslant geqslant lesssim gtrsim";

/// A formula's nearest form in Unicode, or why it is not mathematics that we know.
type Reading = Result<String, String>;

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether LaTeX has a command of this name for a function, as it has `\min`.
pub fn is_function(word: &str) -> bool {
    is_among(word, FUNCTIONS)
}

fn symbol_of(command: &str) -> Option<char> {
    latex::symbol_named(command).or_else(|| latex::entry_of(command, SYNONYMS))
}

/// `formula` in Unicode, with `_{…}` and `^{…}` for its scripts.
pub fn read(formula: &str) -> Reading {
    if formula.len() > MOST_BYTES {
        return Err(format!("it is longer than {MOST_BYTES} bytes"));
    }
    let mut reader = Reader { rest: formula, nesting: 0 };
    let text = reader.row()?;
    match reader.rest.chars().next() {
        None => Ok(text),
        Some('}') => Err("a `}` closes nothing".to_owned()),
        Some(_) => Err("`\\right` has no `\\left`".to_owned()),
    }
}

/// A formula that [`read`] accepts, with commands in place of the symbols that were typed in Unicode.
pub fn for_tex(formula: &str) -> String {
    let command = |letter: char| match latex::name_of_symbol(letter) {
        _ if letter == '−' => "-".to_owned(),
        Some(name) => format!("\\{name} "),
        None => letter.to_string(),
    };
    formula.chars().map(command).collect()
}

/// Whether this LaTeX uses mathematics that needs the packages `amsmath` and `amssymb`.
pub fn needs_ams(source: &str) -> bool {
    let name = |after: &str| after.chars().take_while(char::is_ascii_alphabetic).collect::<String>();
    source.split('\\').skip(1).any(|after| is_among(&name(after), OF_AMS))
}

struct Reader<'a> {
    rest: &'a str,
    nesting: usize,
}

impl<'a> Reader<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(' ');
        self.rest.chars().next()
    }

    fn eat(&mut self, letter: char) -> bool {
        self.peek();
        self.rest.strip_prefix(letter).map(|rest| self.rest = rest).is_some()
    }

    /// The name of the command that comes next, if one does.
    fn next_command(&mut self) -> Option<&'a str> {
        self.peek();
        let after = self.rest.strip_prefix('\\')?;
        let letters = after.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(after.len());
        Some(&after[..letters.max(after.chars().next().map_or(0, char::len_utf8))])
    }

    /// The symbol that comes next, whether it is typed as itself or as a command.
    fn next_symbol(&mut self) -> Option<char> {
        self.next_command().map_or_else(|| self.peek(), symbol_of)
    }

    /// Reads up to the end, a `}` or a `\right`.
    fn row(&mut self) -> Reading {
        self.nesting += 1;
        if self.nesting > MOST_NESTING {
            return Err(format!("it is nested deeper than {MOST_NESTING}"));
        }
        let mut text = String::new();
        while self.peek().is_some_and(|next| next != '}') && self.next_command() != Some("right") {
            if !self.rest.starts_with(['_', '^', '\'']) {
                text += &self.atom()?;
            }
            text += &self.scripts()?;
        }
        self.nesting -= 1;
        Ok(text)
    }

    fn scripts(&mut self) -> Reading {
        let mut text = String::new();
        let mut seen = String::new();
        while let Some(mark @ ('_' | '^' | '\'')) = self.peek() {
            let level = if mark == '_' { '_' } else { '^' };
            if seen.contains(level) {
                return Err(format!("one thing has two {}scripts", if level == '_' { "sub" } else { "super" }));
            }
            seen.push(level);
            // Primes are superscripts, and a `^` that follows them at once joins them.
            let primes = self.rest.len() - self.rest.trim_start_matches('\'').len();
            text += &"′".repeat(primes);
            self.rest = &self.rest[primes..];
            if let Some(rest) = self.rest.strip_prefix(level) {
                self.rest = rest;
                let is_font = matches!(self.next_command(), Some("mathrm" | "text"));
                let script = if is_font { self.atom()? } else { self.argument(&level.to_string())? };
                text += &format!("{level}{{{}}}", markup::plain(&script).replace(['{', '}'], ""));
            }
        }
        Ok(text)
    }

    /// A group in braces, or else one letter, digit or plain symbol.
    fn argument(&mut self, of: &str) -> Reading {
        let is_plain = |letter: char| letter.is_alphanumeric() || BARE_SCRIPTS.contains(letter);
        if self.peek() == Some('{') || self.next_symbol().is_some_and(is_plain) {
            self.atom()
        } else {
            Err(format!("`{of}` needs braces around what follows it"))
        }
    }

    fn delimiter(&mut self, of: &str) -> Reading {
        if self.rest.trim_start().starts_with(['{', '}'])
            || !self.next_symbol().is_some_and(|next| DELIMITERS.contains(next))
        {
            return Err(format!("`\\{of}` needs a bracket after it"));
        }
        Ok(self.atom()?.replace('.', ""))
    }

    fn atom(&mut self) -> Reading {
        if let Some(name) = self.next_command() {
            self.rest = &self.rest[1 + name.len()..];
            return self.command(name);
        }
        let letter = self.peek().unwrap_or(' ');
        self.eat(letter);
        match letter {
            '{' => {
                let text = self.row()?;
                if self.eat('}') { Ok(text) } else { Err("a `{` is not closed".to_owned()) }
            }
            '-' => Ok("−".to_owned()),
            '~' => Ok(" ".to_owned()),
            '=' | '<' | '>' => Ok(format!(" {letter} ")),
            _ if letter.is_ascii_alphanumeric() || "+−*/()[]|,.;:!?@".contains(letter) => Ok(letter.to_string()),
            _ if latex::name_of_symbol(letter).is_some_and(|name| name != "surd") => Ok(letter.to_string()),
            _ => Err(format!("`{}` has no place in it", excerpt(&letter.to_string()))),
        }
    }

    fn command(&mut self, name: &str) -> Reading {
        let written = format!("\\{name}");
        let bracketed = |text: String| if text.chars().count() > 1 { format!("({text})") } else { text };
        Ok(match name {
            _ if let Some(symbol) = symbol_of(name) => symbol.to_string(),
            _ if SPACES.contains(&name) => " ".to_owned(),
            _ if is_function(name) => format!("{name} "),
            _ if let Some(accent) = latex::entry_of(name, ACCENTS) => format!("{}{accent}", self.argument(&written)?),
            _ if is_among(name, FONTS) => self.argument(&written)?,
            _ if is_among(name, SIZES) => self.delimiter(name)?,
            _ if FRACTIONS.contains(&name) => {
                format!("{}/{}", bracketed(self.argument(&written)?), bracketed(self.argument(&written)?))
            }
            "sqrt" => format!("{}√{}", self.degree()?, bracketed(self.argument(&written)?)),
            "text" => self.words()?,
            "left" => {
                let inside = self.delimiter(name)? + &self.row()?;
                self.rest = self.rest.strip_prefix("\\right").ok_or("`\\left` has no `\\right`")?;
                inside + &self.delimiter("right")?
            }
            _ => return Err(format!("`{}` is no command that a label may use", excerpt(&written))),
        })
    }

    /// The letters and digits between these brackets, with what else `is_allowed`.
    fn enclosed(&mut self, [open, close]: [char; 2], is_allowed: impl Fn(char) -> bool) -> Option<&'a str> {
        self.peek();
        let (inside, rest) = self.rest.strip_prefix(open)?.split_once(close)?;
        self.rest = rest;
        inside.chars().all(|letter| letter.is_ascii_alphanumeric() || is_allowed(letter)).then_some(inside)
    }

    /// The 3 of `\sqrt[3]`, as a superscript.
    fn degree(&mut self) -> Reading {
        if self.peek() != Some('[') {
            return Ok(String::new());
        }
        let degree = self.enclosed(['[', ']'], |_| false).filter(|degree| !degree.is_empty());
        degree.map(|degree| format!("^{{{degree}}}")).ok_or_else(|| "a root's degree is letters or digits".to_owned())
    }

    fn words(&mut self) -> Reading {
        let words = self.enclosed(['{', '}'], |letter| " .,:;()+-=/".contains(letter));
        words.map(str::to_owned).ok_or_else(|| "`\\text` takes plain words in braces".to_owned())
    }
}
