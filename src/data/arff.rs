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
    /// The line of `@data`.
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
            let categories = Groups::of(kind, Separators::Weka, line)?.braced.into_iter().next().unwrap_or_default();
            // The categories 0 and 1 are their own encoding.
            if categories.iter().any(|category| !["0", "1"].contains(category)) {
                nominal.push(names.len());
            }
            if after(kind.trim(), "relational").is_some() {
                return Err(Error::on_line(line, "a relational attribute cannot be read"));
            }
            defaults.push(categories.first().copied().unwrap_or("0").into());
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

/// What sets the values of a line apart.
#[derive(Clone, Copy)]
enum Separators {
    /// Any run of commas and blanks.
    Weka,
    /// Each comma or tab, as in files that other programs write: a value may then be empty, or hold a blank.
    Commas,
}

/// The values of a line, up to its comment.
#[derive(Default)]
struct Groups<'a> {
    /// The words outside any braces.
    bare: Vec<&'a str>,
    /// The words within each pair of braces.
    braced: Vec<Vec<&'a str>>,
}

impl<'a> Groups<'a> {
    fn of(mut text: &'a str, separators: Separators, line: usize) -> Result<Self> {
        let ends_value: fn(char) -> bool = match separators {
            Separators::Weka => |letter| letter.is_whitespace() || ",{}%".contains(letter),
            Separators::Commas => |letter| ",\t{}%".contains(letter),
        };
        let mut groups = Self::default();
        let mut open: Option<Vec<&str>> = None;
        loop {
            text = text.trim_start_matches(|letter: char| {
                letter.is_whitespace() || letter == ',' && matches!(separators, Separators::Weka)
            });
            text = match (text.chars().next(), &mut open) {
                (None | Some('%'), None) => return Ok(groups),
                (None | Some('%' | '{'), Some(_)) => {
                    return Err(Error::on_line(line, "a brace is opened and not closed"));
                }
                (Some('}'), None) => return Err(Error::on_line(line, "a brace is closed and was not opened")),
                (Some('{'), None) => {
                    open = Some(Vec::new());
                    &text[1..]
                }
                (Some('}'), Some(_)) => {
                    groups.braced.extend(open.take());
                    &text[1..]
                }
                (Some(_), open) => {
                    let (value, rest) = value(text, ends_value, line)?;
                    open.as_mut().unwrap_or(&mut groups.bare).push(value);
                    rest.trim_start().strip_prefix(',').unwrap_or(rest)
                }
            };
        }
    }
}

impl<'a> Body<'a> {
    /// The cells of a row, and whether it has a weight other than 1.
    fn row(&self, text: &'a str, line: usize) -> Result<(Vec<Cow<'a, str>>, bool)> {
        let Groups { bare, braced } = Groups::of(text, Separators::Weka, line)?;
        let (cells, weights) = match (&bare[..], &braced[..]) {
            ([], [list, weights @ ..]) => (self.sparse_row(list, line)?, weights),
            (_, weights) => (self.whole_row(text, &bare, line)?, weights),
        };
        match weights {
            [] => Ok((cells, false)),
            [weight] if let [Ok(weight)] = weight.iter().map(|word| word.parse::<f64>()).collect::<Vec<_>>()[..] => {
                Ok((cells, weight != 1.0))
            }
            _ => Err(Error::on_line(line, "only a weight, such as {2}, may follow a row")),
        }
    }

    fn whole_row(&self, text: &'a str, values: &[&'a str], line: usize) -> Result<Vec<Cow<'a, str>>> {
        let width = self.defaults.len();
        let values = if values.len() == width { values } else { &Groups::of(text, Separators::Commas, line)?.bare };
        if values.len() != width {
            let counts = format!("this row has {} values, and there are {width} attributes", values.len());
            return Err(Error::on_line(line, counts));
        }
        Ok(values.iter().map(|&value| value.into()).collect())
    }

    /// `list` has the place of an attribute before each value.
    fn sparse_row(&self, list: &[&'a str], line: usize) -> Result<Vec<Cow<'a, str>>> {
        let mut cells = self.defaults.clone();
        for pair in list.chunks(2) {
            let cell = pair[0].parse().ok().and_then(|index: usize| cells.get_mut(index));
            let fault = |cause: &str| Error::on_line(line, format!("there is no {cause} `{}`", excerpt(pair[0])));
            *cell.ok_or_else(|| fault("attribute"))? =
                (*pair.get(1).ok_or_else(|| fault("value for attribute"))?).into();
        }
        Ok(cells)
    }
}

impl Rows for Body<'_> {
    fn for_each(&self, account: &mut Account, visit: Visit) -> Result<()> {
        let rows: Vec<(usize, &str)> =
            telling_lines(self.text, is_comment, account).filter(|&(line, _)| line > self.start).collect();
        let mut weighted = Vec::new();
        for (line, row) in rows {
            let (cells, has_weight) = self.row(row, line)?;
            weighted.extend(has_weight.then_some(line));
            visit(line, &cells, account)?;
        }
        if !weighted.is_empty() {
            account.notice(format!("the weights in {} are not used: each row counts once", account.lines(weighted)));
        }
        Ok(())
    }
}
