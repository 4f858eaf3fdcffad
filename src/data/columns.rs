//! From rows of cells to a matrix and its labels, for any format whose columns may have names and hold text.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::account::Account;
use super::arrange::{Arranged, MISSING_ADVICE, Sources, numbered_column};
use super::numbers::{self, Cells};
use super::request::is_name_of_labels;
use super::{Labels, Request, Wanted};
use crate::base::text::{counted, excerpt, listed, suggestion};
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

/// Takes a row's line, and a cell for each column.
pub(super) type Visit<'v> = &'v mut dyn FnMut(usize, &[Cow<str>], &Account) -> Result<()>;

/// Rows that can be gone through more than once.
pub(super) trait Rows {
    /// Each line that is no row goes into `account`.
    fn for_each(&self, account: &mut Account, visit: Visit) -> Result<()>;
}

pub(super) struct Columns {
    pub width: usize,
    pub names: Option<Vec<String>>,
    /// The columns that hold categories, even where these are written as numbers.
    pub nominal: Vec<usize>,
    /// Whether a comma within a number can only be a decimal comma.
    pub is_comma_decimal: bool,
}

#[derive(Clone)]
enum Role {
    Number,
    /// The column becomes one of 0 and 1 for each of these categories.
    Categories(Vec<String>),
    Label,
    Ignored,
}

impl Columns {
    pub fn read(&self, rows: &dyn Rows, request: &Request, account: &mut Account) -> Result<Arranged> {
        if request.transpose == Some(true) {
            let plain = Request { missing: request.missing, ..Request::default() };
            return Arranged::by_numbers(self.read(rows, &plain, account)?.matrix, request, account);
        }
        let mut roles = self.roles(request, account)?;
        if request.one_hot {
            self.find_categories(rows, &mut roles, account)?;
        }
        let width_of = |role: &Role| match role {
            Role::Number => 1,
            Role::Categories(categories) => categories.len(),
            Role::Label | Role::Ignored => 0,
        };
        let width: usize = roles.iter().map(width_of).sum();

        let mut entries = Vec::new();
        let mut labels = Labels::default();
        let mut lines = Vec::new();
        let mut numbers = Cells::default();
        rows.for_each(account, &mut |line, cells, account| {
            // A vector that grows takes up to three times its length for a moment.
            limits::reserve(3.0 * (entries.len() + width) as f64, "the table")?;
            for (column, (cell, role)) in cells.iter().zip(&roles).enumerate() {
                let is_missing = || numbers::is_missing(cell);
                match role {
                    Role::Ignored => {}
                    Role::Label => {
                        labels.push(cell, numbers.read(cell, line, account)?, |cause| account.error(line, cause))
                    }
                    Role::Number => match numbers.read(cell, line, account)? {
                        Some(value) if !self.nominal.contains(&column) => entries.push(value),
                        None if request.missing.is_some() && is_missing() => entries.push(f64::NAN),
                        None if let Some(value) = numbers::infinity(cell) => entries.push(value),
                        _ => return Err(account.error(line, self.complaint(cell, column))),
                    },
                    Role::Categories(categories) if !is_missing() => {
                        entries.extend(categories.iter().map(|category| f64::from(category == cell)));
                    }
                    Role::Categories(categories) if request.missing.is_some() => {
                        entries.extend(categories.iter().map(|_| f64::NAN));
                    }
                    Role::Categories(_) => return Err(account.error(line, self.complaint(cell, column))),
                }
            }
            lines.push(line);
            Ok(())
        })?;
        numbers.finish(self.is_comma_decimal, account)?;
        let names = roles.iter().enumerate().flat_map(|(column, role)| vec![self.name(column); width_of(role)]);
        let sources = Sources::Named(names.collect());
        Ok(Arranged {
            matrix: Matrix::from_rows(lines.len(), width, entries),
            labels,
            lines,
            is_transposed: false,
            sources,
        })
    }

    fn name(&self, column: usize) -> String {
        match &self.names {
            Some(names) => format!("column `{}`", excerpt(&names[column])),
            None => format!("column {}", column + 1),
        }
    }

    fn roles(&self, request: &Request, account: &mut Account) -> Result<Vec<Role>> {
        let mut roles = vec![Role::Number; self.width];
        for name in &request.ignore {
            let column = self.find(name)?;
            roles[column] = Role::Ignored;
            account.state(format!("{} ignored", self.name(column)));
        }
        if request.wanted == Wanted::Samples {
            let column = match &request.label {
                Some(label) => self.find(label)?,
                None => self.guess_labels(&roles, account)?,
            };
            roles[column] = Role::Label;
            account.state(format!("labels from {}", self.name(column)));
        }
        Ok(roles)
    }

    /// The column of this name in any case, or else of this number.
    fn find(&self, wanted: &str) -> Result<usize> {
        let Some(names) = &self.names else { return numbered_column(wanted, self.width) };
        let alike: Vec<usize> =
            (0..self.width).filter(|&column| names[column].to_lowercase() == wanted.to_lowercase()).collect();
        let same: Vec<usize> = alike.iter().copied().filter(|&column| names[column] == wanted).collect();
        match (&same[..], &alike[..]) {
            (&[column], _) | (_, &[column]) => Ok(column),
            (_, []) => numbered_column(wanted, self.width).map_err(|_| {
                let hint = suggestion(wanted, names.iter().map(String::as_str));
                Error::input(format!("there is no column `{}`; {hint}", excerpt(wanted)))
            }),
            _ => Err(Error::input(format!("several columns are called `{}`; give a number", excerpt(wanted)))),
        }
    }

    fn guess_labels(&self, roles: &[Role], account: &mut Account) -> Result<usize> {
        let open: Vec<usize> = (0..self.width).filter(|&column| matches!(roles[column], Role::Number)).collect();
        let is_named = |&column: &usize| self.names.as_ref().is_some_and(|names| is_name_of_labels(&names[column]));
        let (column, reason) = match open.iter().copied().filter(is_named).collect::<Vec<_>>()[..] {
            [] => (*open.last().ok_or_else(|| Error::input("no column is left for the labels"))?, "as the last"),
            [only] => (only, "by its name"),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|column| self.name(column));
                let advice = "choose one with `label`, by name or number";
                return Err(Error::input(format!("both {first} and {second} could hold the labels; {advice}")));
            }
        };
        account.notice(format!("{} is taken for the labels, {reason}; `label` names another", self.name(column)));
        Ok(column)
    }

    /// Gives each column that holds any text its categories, in alphabetical order.
    fn find_categories(&self, rows: &dyn Rows, roles: &mut [Role], account: &mut Account) -> Result<()> {
        let mut is_text: Vec<bool> = (0..self.width).map(|column| self.nominal.contains(&column)).collect();
        rows.for_each(&mut account.scratch(), &mut |_, cells, _| {
            for (is_text, cell) in is_text.iter_mut().zip(cells) {
                *is_text = *is_text || !numbers::is_missing(cell) && numbers::value(cell).is_none();
            }
            Ok(())
        })?;
        let is_feature = |column: usize| matches!(roles[column], Role::Number);
        let mut found: Vec<(usize, BTreeSet<String>)> = (0..self.width)
            .filter(|&column| is_text[column] && is_feature(column))
            .map(|column| (column, BTreeSet::new()))
            .collect();
        rows.for_each(&mut account.scratch(), &mut |_, cells, _| {
            for (column, categories) in found.iter_mut().filter(|(column, _)| !numbers::is_missing(&cells[*column])) {
                categories.insert(cells[*column].to_string());
            }
            Ok(())
        })?;
        for (column, categories) in found {
            let categories = Vec::from_iter(categories);
            let words: Vec<String> = categories.iter().map(|category| excerpt(category)).collect();
            let count = counted(words.len(), "column");
            account.notice(format!("{} becomes {count} of 0 and 1, for {}", self.name(column), listed(&words)));
            roles[column] = Role::Categories(categories);
        }
        Ok(())
    }

    fn complaint(&self, cell: &str, column: usize) -> String {
        let name = self.name(column);
        if numbers::is_missing(cell) {
            return format!("the value in {name} is missing; {MISSING_ADVICE}");
        }
        let fault = if self.nominal.contains(&column) { "is a category" } else { "is not a finite number" };
        let advice = "File(path: \"…\", one_hot: true) encodes a column of text, and `ignore` leaves one out";
        format!("`{}` in {name} {fault}; {advice}", excerpt(cell))
    }
}
