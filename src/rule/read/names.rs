//! Reads one name with its accents and its index, in any spelling: `\bar{x}_{n-1}`, `x̄ₙ₋₁` or `xbar_{n-1}`.

use super::lex::Lexer;
use super::spelling::{self, FONTS, is_in};
use crate::rule::fault::{Fault, Result};
use crate::rule::syntax::{Index, Name};

/// How far back an index may reach. Each step back keeps a vector.
const LONGEST_LAG: i32 = 32;
/// How many accents and fonts may stand around one name.
const MOST_WRAPPERS: usize = 4;

/// The ways to write the star of x\*, the longer ones first.
const STARS: [&str; 8] = ["^{*}", "^{\\ast}", "^{\\star}", "^{\\dagger}", "^*", "^\\ast", "^\\star", "^\\dagger"];
const TRANSPOSES: [&str; 7] = ["^{\\mathsf{T}}", "^{\\mathrm{T}}", "^{\\top}", "^{T}", "^\\top", "^T", "ᵀ"];

impl Lexer<'_> {
    /// The name that begins here, if one does. Otherwise nothing is consumed.
    pub(super) fn name(&mut self) -> Result<Option<Name>> {
        self.wrapped_name(0)
    }

    fn wrapped_name(&mut self, wrappers: usize) -> Result<Option<Name>> {
        let start = self.at;
        let Some(mut name) = self.stem(wrappers)? else {
            self.at = start;
            return Ok(None);
        };
        while self.suffix(&mut name)? {}
        Ok(Some(name))
    }

    fn stem(&mut self, wrappers: usize) -> Result<Option<Name>> {
        let plain = |word: &str| Name::new(word, Index::Unwritten);
        let Some(first) = self.rest().chars().next() else { return Ok(None) };
        if first.is_ascii_alphabetic() {
            return Ok(Some(plain(self.take_while(|letter| letter.is_ascii_alphanumeric()))));
        }
        self.at += first.len_utf8();
        if first != '\\' {
            let word = spelling::name_of_letter(first);
            return Ok(word.map(|word| plain(&(word + self.take_while(|letter| letter.is_ascii_digit())))));
        }
        let command = self.take_while(|letter| letter.is_ascii_alphabetic());
        let accent = spelling::accent_of_command(command);
        if accent.is_none() && !is_in(FONTS, command) || wrappers == MOST_WRAPPERS {
            return Ok(spelling::name_of_command(command).map(|word| plain(&word)));
        }
        self.skip_blanks();
        let is_braced = self.eat("{");
        self.skip_blanks();
        let inner = if is_braced { self.wrapped_name(wrappers + 1)? } else { self.stem(wrappers + 1)? };
        if is_braced {
            self.skip_blanks();
        }
        let inner = inner.filter(|_| !is_braced || self.eat("}"));
        Ok(inner.map(|name| Name { word: name.word + accent.unwrap_or_default(), ..name }))
    }

    /// Reads an accent, a star or a subscript into `name`, and tells whether there was one.
    fn suffix(&mut self, name: &mut Name) -> Result<bool> {
        let start = self.at;
        let next = self.rest().chars().next().unwrap_or(' ');
        if let Some(accent) = spelling::accent_of_mark(next) {
            self.at += next.len_utf8();
            name.word += accent;
        } else if name.word == "K" && STARS.iter().chain(&TRANSPOSES).any(|spelling| self.eat(spelling)) {
            name.word += "T";
        } else if STARS.iter().any(|spelling| self.eat(spelling)) {
            name.word += "star";
        } else if let Some(subscript) = self.subscript(&name.word)? {
            let span = start..self.at;
            if name.index != Index::Unwritten {
                return Err(Fault::new(&span, "this name has an index already"));
            }
            self.indices_in_k.extend(
                (subscript == "k" || subscript.starts_with("k+") || subscript.starts_with("k-"))
                    .then_some(span.clone()),
            );
            subscripted(name, &subscript).map_err(|message| Fault::new(&span, message))?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The text of a subscript, without braces, blanks, fonts or backslashes.
    fn subscript(&mut self, word: &str) -> Result<Option<String>> {
        let start = self.at;
        let small = self.take_while(|letter| spelling::of_subscript(letter).is_some());
        if !small.is_empty() {
            return Ok(Some(small.chars().filter_map(spelling::of_subscript).collect()));
        }
        // The subscript of a prox is an expression, which is the parser's to read.
        if word == "prox" || !self.eat("_") {
            return Ok(None);
        }
        let written = match self.rest().chars().next() {
            Some('{') => self.braced()?,
            Some('n' | 'k' | '0'..='9') => {
                self.at += 1;
                &self.text[self.at - 1..self.at]
            }
            _ => {
                self.eat("\\");
                self.take_while(|letter| letter.is_alphanumeric())
            }
        };
        let pieces = written.split(|letter: char| letter.is_whitespace() || "\\{}".contains(letter));
        let subscript: String = pieces.filter(|piece| !is_in(FONTS, piece)).collect();
        if subscript.is_empty() {
            return Err(Fault::new(&(start..self.at), "an index must follow, as in x_n or x_{n+1}"));
        }
        Ok(Some(subscript.replace('−', "-")))
    }
}

/// Makes a subscript the name's index, or else a part of its word, as in `lambda_max`.
fn subscripted(name: &mut Name, subscript: &str) -> std::result::Result<(), String> {
    let offset = subscript.strip_prefix(['n', 'k']).and_then(|offset| match offset.chars().next() {
        None => Some(0),
        Some('+' | '-') => offset.parse::<i32>().ok(),
        _ => None,
    });
    match (offset, subscript.parse::<i32>()) {
        _ if name.word == "P" && subscript == "C" => {}
        _ if name.word == "P" => {
            return Err("P projects onto the problem's set, and is written P(z) or P_C(z); a half-space is \
                        halfspace(z, a, y), and a proximal map prox(z, step)"
                .to_owned());
        }
        (Some(reach), _) | (_, Ok(reach)) if !(-LONGEST_LAG..=LONGEST_LAG).contains(&reach) => {
            return Err(format!("an index may reach {LONGEST_LAG} steps at most"));
        }
        (Some(offset), _) => name.index = Index::Running(offset),
        (_, Ok(index)) => name.index = Index::Fixed(index),
        _ if name.word == "L" && subscript == "f" => name.word += "f",
        _ if subscript.starts_with(char::is_alphabetic)
            && subscript.chars().all(|letter| letter.is_ascii_alphanumeric()) =>
        {
            name.word += &format!("_{subscript}");
        }
        _ => {
            return Err(
                "an index is n, n+1, n-1 and so on, or a number; for 2n and 2n+1, use even(n) and odd(n)".to_owned()
            );
        }
    }
    Ok(())
}
