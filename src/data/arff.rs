//! Weka's and OpenML's ARFF: declared columns, and then rows, whole or sparse.

use std::borrow::Cow;

use super::Request;
use super::account::{Account, telling_lines};
use super::arrange::Arranged;
use super::columns::{Columns, Rows, Visit};
use crate::base::text::excerpt;
use crate::base::{Error, Result};

fn is_comment(line: &str) -> bool {
    line.starts_with('%')
}

/// What follows `keyword`, in any case, at the start of `line`.
fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    line.split_at_checked(keyword.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(keyword))
        .map(|(_, rest)| rest.trim())
}

pub(super) fn recognises(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line));
    first.is_some_and(|line| after(line, "@relation").or(after(line, "@attribute")).is_some())
}

struct Body<'a> {
    text: &'a str,
    /// That of `@data`.
    start: usize,
    /// What a sparse row leaves out of each column: 0, or the first category.
    defaults: Vec<Cow<'a, str>>,
}

pub(super) fn parse(text: &str, request: &Request, account: &mut Account) -> Result<Arranged> {
    let mut names = Vec::new();
    let mut nominal = Vec::new();
    let mut defaults = Vec::new();
    let mut start = None;
    for (line, declaration) in telling_lines(text, is_comment, &mut account.scratch()) {
        if after(declaration, "@data").is_some() {
            start = Some(line);
            break;
        } else if let Some(attribute) = after(declaration, "@attribute") {
            let (name, kind) = value(attribute, |letter| letter.is_whitespace() || letter == '{', line)?;
            let categories =
                kind.trim().strip_prefix('{').map(|list| values(list.split('}').next().unwrap_or(list), line));
            let categories = categories.transpose()?.unwrap_or_default();
            // The categories 0 and 1 are their own encoding.
            if categories.iter().any(|category| !["0", "1"].contains(&&**category)) {
                nominal.push(names.len());
            }
            if after(kind.trim(), "relational").is_some() {
                return Err(Error::on_line(line, "a relational attribute cannot be read"));
            }
            defaults.push(categories.into_iter().next().unwrap_or("0".into()));
            names.push(name.to_owned());
        } else if after(declaration, "@relation").is_none() {
            return Err(Error::on_line(line, format!("expected @attribute or @data, not `{}`", excerpt(declaration))));
        }
    }
    let start = start.filter(|_| !names.is_empty()).ok_or_else(|| Error::input("it lacks @attribute or @data"))?;
    let columns = Columns { width: names.len(), names: Some(names), nominal, is_comma_decimal: false };
    columns.read(&Body { text, start, defaults }, request, account)
}

/// The first value in `text`, without its quotes, and what follows it.
fn value(text: &str, is_end: fn(char) -> bool, line: usize) -> Result<(&str, &str)> {
    let text = text.trim_start();
    let Some(quote) = text.chars().next().filter(|letter| ['\'', '"'].contains(letter)) else {
        let (value, rest) = text.split_at(text.find(is_end).unwrap_or(text.len()));
        return Ok((value.trim_end(), rest));
    };
    let mut is_escaped = false;
    let closes = |letter: char| {
        let closes = letter == quote && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        closes
    };
    text[1..].split_once(closes).ok_or_else(|| Error::on_line(line, "a quote is opened and not closed"))
}

/// Calls `take` on each part of a list, which gives back what it leaves of the text.
fn for_each_part<'a>(mut text: &'a str, line: usize, mut take: impl FnMut(&'a str) -> Result<&'a str>) -> Result<()> {
    while !text.trim().is_empty() {
        let rest = take(text)?.trim_start_matches(' ');
        text = match rest.strip_prefix([',', '\t']) {
            Some(next) => next,
            None if rest.is_empty() => rest,
            None => return Err(Error::on_line(line, format!("expected a comma before `{}`", excerpt(rest)))),
        };
    }
    Ok(())
}

fn ends_value(letter: char) -> bool {
    letter == ',' || letter == '\t'
}

fn values(text: &str, line: usize) -> Result<Vec<Cow<'_, str>>> {
    let mut values = Vec::new();
    for_each_part(text, line, |part| {
        let (value, rest) = value(part, ends_value, line)?;
        values.push(value.into());
        Ok(rest)
    })?;
    Ok(values)
}

impl<'a> Body<'a> {
    /// `list` is as in `1 2.5, 4 oak`.
    fn sparse_row(&self, list: &'a str, line: usize) -> Result<Vec<Cow<'a, str>>> {
        let mut cells = self.defaults.clone();
        for_each_part(list, line, |part| {
            let (index, rest) = value(part, char::is_whitespace, line)?;
            let cell = index.parse().ok().and_then(|index: usize| cells.get_mut(index));
            let cell =
                cell.ok_or_else(|| Error::on_line(line, format!("there is no attribute `{}`", excerpt(index))))?;
            let (value, rest) = value(rest, ends_value, line)?;
            *cell = value.into();
            Ok(rest)
        })?;
        Ok(cells)
    }
}

impl Rows for Body<'_> {
    fn for_each(&self, account: &mut Account, visit: Visit) -> Result<()> {
        let rows: Vec<(usize, &str)> =
            telling_lines(self.text, is_comment, account).filter(|&(line, _)| line > self.start).collect();
        for (line, row) in rows {
            let cells = match row.strip_prefix('{').and_then(|row| row.strip_suffix('}')) {
                Some(list) => self.sparse_row(list, line)?,
                None => values(row, line)?,
            };
            if cells.len() != self.defaults.len() {
                let counts =
                    format!("this row has {} values, and there are {} attributes", cells.len(), self.defaults.len());
                return Err(Error::on_line(line, counts));
            }
            visit(line, &cells, account)?;
        }
        Ok(())
    }
}
