//! A RON value with the bytes of text that it came from, and its way back into text.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use crate::base::text::exact;

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Value {
    Number(f64),
    Text(String),
    Flag(bool),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
    /// `Name`, `Name(…)` or `(…)`. Once completed, every argument has a name.
    Call {
        name: String,
        args: Vec<Arg>,
        is_positional: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Arg {
    pub name: String,
    pub node: Node,
}

impl Node {
    /// The name of a call, and otherwise nothing.
    pub fn name(&self) -> &str {
        if let Value::Call { name, .. } = &self.value { name } else { "" }
    }

    pub fn args(&self) -> &[Arg] {
        if let Value::Call { args, .. } = &self.value { args } else { &[] }
    }

    pub fn get(&self, name: &str) -> Option<&Node> {
        self.args().iter().find(|arg| arg.name == name).map(|arg| &arg.node)
    }

    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    pub fn entries(&self) -> &[(Node, Node)] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    /// The items of the list in a field. A field that is left out has none.
    pub fn items_of(&self, name: &str) -> &[Node] {
        self.get(name).map_or(&[], Self::items)
    }

    /// The entries of the map in a field. A field that is left out has none.
    pub fn entries_of(&self, name: &str) -> &[(Node, Node)] {
        self.get(name).map_or(&[], Self::entries)
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    /// `wanted`, numbered if this map has it already.
    pub fn unused_label(&self, wanted: &str, joint: &str) -> String {
        let is_free = |label: &String| self.entries().iter().all(|(key, _)| key.text() != Some(label));
        let numbered = (2..).map(|number| format!("{wanted}{joint}{number}"));
        [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// Gives this call's argument another value, or adds it.
    pub fn set(&mut self, name: &str, value: Value) {
        let node = Node { value, span: self.span.clone() };
        if let Value::Call { args, .. } = &mut self.value {
            args.retain(|arg| arg.name != name);
            args.push(Arg { name: name.to_owned(), node });
        }
    }

    pub fn children(&self) -> impl Iterator<Item = &Node> {
        let args = self.args().iter().map(|arg| &arg.node);
        let values = self.entries().iter().map(|(_, value)| value);
        args.chain(values).chain(self.items())
    }

    pub fn children_mut(&mut self) -> Vec<&mut Node> {
        match &mut self.value {
            Value::List(items) => items.iter_mut().collect(),
            Value::Map(entries) => entries.iter_mut().map(|(_, value)| value).collect(),
            Value::Call { args, .. } => args.iter_mut().map(|arg| &mut arg.node).collect(),
            _ => Vec::new(),
        }
    }

    /// Calls `change` on this node and then on everything in it.
    pub fn transform(&mut self, change: &mut impl FnMut(&mut Node)) {
        change(self);
        self.children_mut().into_iter().for_each(|child| child.transform(change));
    }

    /// The text of this node, with whatever is too long for a line broken into one line per part.
    pub fn pretty(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, Some(0)).expect("a string takes any text");
        text + "\n"
    }

    fn write(&self, out: &mut dyn Write, indent: Option<usize>) -> fmt::Result {
        let (brackets, parts): ([&str; 2], Vec<(String, &Node)>) = match &self.value {
            Value::Number(value) => return out.write_str(&exact(*value)),
            Value::Text(text) => return out.write_str(&quoted(text)),
            Value::Flag(flag) => return write!(out, "{flag}"),
            Value::List(items) => (["[", "]"], items.iter().map(|item| (String::new(), item)).collect()),
            Value::Map(entries) => {
                (["{", "}"], entries.iter().map(|(key, value)| (format!("{key}: "), value)).collect())
            }
            Value::Call { name, args, is_positional } => {
                out.write_str(name)?;
                if args.is_empty() && *is_positional && !name.is_empty() {
                    return Ok(());
                }
                let prefix = |arg: &Arg| if *is_positional { String::new() } else { format!("{}: ", arg.name) };
                (["(", ")"], args.iter().map(|arg| (prefix(arg), &arg.node)).collect())
            }
        };
        let is_plain = parts.iter().all(|(_, part)| matches!(part.value, Value::Number(_)));
        let broken = indent.filter(|&indent| !is_plain && (indent == 0 || indent + self.to_string().len() > 100));
        out.write_str(brackets[0])?;
        for (place, (prefix, part)) in parts.iter().enumerate() {
            match broken {
                Some(indent) => write!(out, "\n{:1$}{prefix}", "", indent + 4)?,
                None => write!(out, "{}{prefix}", if place > 0 { ", " } else { "" })?,
            }
            part.write(out, broken.map(|indent| indent + 4))?;
            out.write_str(if broken.is_some() { "," } else { "" })?;
        }
        if let Some(indent) = broken {
            write!(out, "\n{:1$}", "", indent)?;
        }
        out.write_str(brackets[1])
    }
}

/// Writes the value on one line, and alike for all spellings of it.
impl Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out, None)
    }
}

/// `text` as a RON string. One of several lines, such as a script, keeps them.
pub fn quoted(text: &str) -> String {
    if text.contains('\n')
        && !text.contains("\"#")
        && !text.contains(|c: char| c.is_control() && c != '\n' && c != '\t')
    {
        return format!("r#\"{text}\"#");
    }
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{{{:x}}}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
