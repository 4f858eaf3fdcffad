//! From RON text to [`Node`]s. `ron` does the parsing; its raw values, which borrow from the text, give the places.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Arg, Node, Value};
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};

const TOO_DEEP: &str = "the preset is nested deeper than the limit of 64";

pub(super) const BACKSLASH: &str = r#"a backslash in quotes begins an escape such as \n; write a Windows path as "data/iris.csv", "data\\iris.csv" or r"data\iris.csv""#;

pub fn parse(text: &str) -> Result<Node> {
    if text.len() > limits::PRESET_BYTES {
        return Err(Error::input("the preset is larger than the limit of 16 MB"));
    }
    if text.trim().is_empty() {
        return Err(Error::input("the preset is empty"));
    }
    // `ron` cannot end a comment at the end of its text. One more line end moves no place.
    let text = &format!("{text}\n");
    let source = Source(text);
    let whole = source.read::<&RawValue>(text)?.get_ron();
    // Attributes such as #![enable(implicit_some)] change nothing here.
    let mut value = skip_blanks(whole);
    while let Some((_, after)) = value.strip_prefix("#!").and_then(|attribute| attribute.split_once(']')) {
        value = skip_blanks(after);
    }
    source.node(trimmed(source.read::<&RawValue>(value)?), 1)
}

/// A value without the white space and comments around it.
fn trimmed(raw: &RawValue) -> &str {
    raw.trim().get_ron()
}

/// A number as RON spells it, which may have `_`, a base such as `0x`, and a type such as `f64`.
fn number(text: &str) -> Option<f64> {
    const TYPES: [&str; 12] = ["f32", "f64", "i8", "i16", "i32", "i64", "i128", "u8", "u16", "u32", "u64", "u128"];
    let text = text.replace('_', "");
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let base = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| unsigned.starts_with(prefix));
    // In 0x1f32 the f is a digit.
    let types = if base.is_some() { &TYPES[2..] } else { &TYPES };
    let bare = types.iter().find_map(|suffix| unsigned.strip_suffix(suffix)).unwrap_or(unsigned);
    let magnitude: f64 = match base {
        Some((prefix, radix)) => u128::from_str_radix(bare.get(prefix.len()..)?, radix).ok()? as f64,
        None => bare.parse().ok()?,
    };
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// What follows the white space and comments at the start of `text`.
pub fn skip_blanks(mut text: &str) -> &str {
    let mut open_comments = 0;
    loop {
        if let Some(rest) = text.strip_prefix("/*") {
            text = rest;
            open_comments += 1;
        } else if let Some(rest) = text.strip_prefix("*/").filter(|_| open_comments > 0) {
            text = rest;
            open_comments -= 1;
        } else if open_comments == 0 && text.starts_with("//") {
            text = text.trim_start_matches(|c| c != '\n');
        } else if let Some(rest) = text.strip_prefix(|c: char| open_comments > 0 || c.is_whitespace()) {
            text = rest;
        } else {
            return text;
        }
    }
}

/// Roughly, since brackets within text count too. `ron` has several ways of failing on deep nesting.
fn deepest(text: &str) -> usize {
    let depths = text.chars().scan(0usize, |depth, c| {
        *depth = depth.saturating_add_signed(isize::from("([{".contains(c)) - isize::from(")]}".contains(c)));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// Whether `before` ends in a comma and a name, which can be wrong before a colon only after unnamed arguments.
fn follows_unnamed(before: &str) -> bool {
    before.trim_end().trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').trim_end().ends_with(',')
}

struct Source<'a>(&'a str);

impl<'a> Source<'a> {
    fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr() as usize - self.0.as_ptr() as usize;
        start..start + part.len()
    }

    fn read<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T> {
        let options = ron::Options::default().with_recursion_limit(4 * limits::NESTING);
        options.from_str(part).map_err(|error| {
            let line = part.split('\n').nth(error.span.end.line.saturating_sub(1)).unwrap_or(&part[part.len()..]);
            let column =
                line.char_indices().nth(error.span.end.col.saturating_sub(1)).map_or(line.len(), |(byte, _)| byte);
            let offset = (self.span(line).start + column).min(self.0.len() - 1);
            let before = &self.0[..offset];
            // `ron` takes a slash for the start of a comment, and stops after the next character.
            let slash = before.chars().nth_back(1).filter(|&c| c == '/');
            let message = match (error.code, slash.or(self.0[offset..self.0.len() - 1].chars().next())) {
                _ if deepest(before) > limits::NESTING => TOO_DEEP.to_owned(),
                (ron::Error::InvalidEscape(_), _) => BACKSLASH.to_owned(),
                (_, Some('*' | '/' | '^' | '+')) => "a formula needs quotes, as in \"0.5/L\"".to_owned(),
                (_, Some('“' | '”' | '„')) => "text needs straight quotes, as in \"label\"".to_owned(),
                (_, Some(':')) if follows_unnamed(before) => {
                    "either all arguments have names or none, as in File(path: \"a.csv\", header: 1)".to_owned()
                }
                (ron::Error::Eof, _) | (_, None) => {
                    "the preset ends early; a bracket or quote is not closed".to_owned()
                }
                (ron::Error::ExpectedComma, _) => "a comma or closing bracket is missing before this".to_owned(),
                (code, _) => format!("this is not valid RON: {code}"),
            };
            Error::input(message).at(&(offset..offset))
        })
    }

    fn child(&self, raw: &'a RawValue, depth: usize) -> Result<Node> {
        self.node(trimmed(raw), depth + 1)
    }

    fn node(&self, text: &'a str, depth: usize) -> Result<Node> {
        let span = self.span(text);
        if depth > limits::NESTING {
            return Err(Error::input(TOO_DEEP).at(&span));
        }
        let name = &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())];
        let value = match text.as_bytes() {
            [b'"', ..] | [b'r', b'"' | b'#', ..] => Value::Text(self.read(text)?),
            [b'[', ..] => {
                let items = self.read::<Vec<&RawValue>>(text)?.into_iter().map(|item| self.child(item, depth));
                Value::List(items.collect::<Result<_>>()?)
            }
            [b'{', ..] => {
                let entries = self.read::<Parts<&RawValue>>(text)?.named.into_iter();
                let entries = entries.map(|(key, value)| Ok((self.child(key, depth)?, self.child(value, depth)?)));
                Value::Map(entries.collect::<Result<_>>()?)
            }
            b"true" | b"false" => Value::Flag(text == "true"),
            b"inf" | b"inff32" | b"inff64" | b"NaN" | [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                let unreadable = || Error::input(format!("`{}` is not a number", excerpt(text))).at(&span);
                Value::Number(number(text).ok_or_else(unreadable)?)
            }
            _ => self.call(name, skip_blanks(&text[name.len()..]), depth)?,
        };
        match value {
            Value::Call { name, mut args, is_positional: true } if name == "Some" && args.len() == 1 => {
                Ok(args.remove(0).node)
            }
            value => Ok(Node { value, span }),
        }
    }

    fn call(&self, name: &str, brackets: &'a str, depth: usize) -> Result<Value> {
        let parts: Parts<FieldName> = if brackets.is_empty() { Parts::default() } else { self.read(brackets)? };
        let is_positional = brackets.is_empty() || !parts.positional.is_empty();
        let positional = parts.positional.into_iter().map(|value| (String::new(), value));
        let args = positional.chain(parts.named.into_iter().map(|(name, value)| (name.0, value)));
        let args = args.map(|(name, value)| Ok(Arg { name, node: self.child(value, depth)? }));
        Ok(Value::Call { name: name.to_owned(), args: args.collect::<Result<_>>()?, is_positional })
    }
}

/// What stands between a pair of brackets, in order and with repeats.
struct Parts<'a, Key> {
    named: Vec<(Key, &'a RawValue)>,
    positional: Vec<&'a RawValue>,
}

impl<Key> Default for Parts<'_, Key> {
    fn default() -> Self {
        Self { named: Vec::new(), positional: Vec::new() }
    }
}

impl<'a, Key: Deserialize<'a>> Deserialize<'a> for Parts<'a, Key> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'a, Key: Deserialize<'a>> Visitor<'a> for Parts<'a, Key> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a number, text in double quotes, a name or brackets")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self.positional.push(item);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_entry()? {
            self.named.push(entry);
        }
        Ok(self)
    }
}

#[derive(serde::Deserialize)]
#[serde(field_identifier)]
enum Identifier {
    Any(String),
}

struct FieldName(String);

impl<'a> Deserialize<'a> for FieldName {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        Identifier::deserialize(deserializer).map(|Identifier::Any(name)| Self(name))
    }
}
