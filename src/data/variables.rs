//! Files that hold several arrays by name: which of them is meant, and which are left out.

use super::account::Account;
use super::arrange::Arranged;
use super::request::is_name_of_labels;
use super::{Labels, Request, Wanted, numbers};
use crate::base::text::{excerpt, printable, suggestion};
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

pub(super) enum Contents {
    Numbers(Matrix),
    /// An array of words, which can only serve as labels.
    Words(Vec<String>),
    /// What a cell array holds.
    Cells(Variables),
    /// What it is instead, as in "complex".
    Other(&'static str),
}

struct Variable {
    /// The name of a struct's field has a dot, as in `Problem.A`.
    name: String,
    contents: Contents,
}

impl Variable {
    fn shape(&self) -> Option<(usize, usize)> {
        match &self.contents {
            Contents::Numbers(matrix) => Some(matrix.shape()),
            Contents::Words(words) => Some((words.len(), 1)),
            Contents::Cells(_) | Contents::Other(_) => None,
        }
    }

    /// How many of its sides are longer than 1. None unless it holds numbers.
    fn rank(&self) -> Option<usize> {
        let Contents::Numbers(matrix) = &self.contents else { return None };
        let (height, width) = matrix.shape();
        (height.min(width) > 0).then_some(usize::from(height > 1) + usize::from(width > 1))
    }

    fn is_vector_of(&self, length: usize) -> bool {
        self.shape().is_some_and(|shape| shape == (length, 1) || shape == (1, length))
    }

    fn last_name(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    fn described(&self) -> String {
        match &self.contents {
            Contents::Numbers(matrix) => format!("`{}` ({}×{})", self.name, matrix.shape().0, matrix.shape().1),
            Contents::Words(_) => format!("`{}` (text)", self.name),
            Contents::Cells(_) => format!("`{}` (a cell array)", self.name),
            Contents::Other(kind) => format!("`{}` ({kind})", self.name),
        }
    }
}

#[derive(Default)]
pub(super) struct Variables {
    all: Vec<Variable>,
    /// The numbers that they hold.
    held: f64,
}

impl Variables {
    pub fn push(&mut self, name: &str, contents: Contents) -> Result<()> {
        self.held += match &contents {
            Contents::Numbers(matrix) => matrix.work(),
            Contents::Words(words) => words.iter().map(|word| 4 + word.len() / 8).sum(),
            Contents::Cells(cells) => cells.held as usize,
            Contents::Other(_) => 0,
        } as f64
            + 100.0;
        limits::reserve(2.0 * self.held, "all that it holds")?;
        self.all.push(Variable { name: printable(name).chars().take(200).collect(), contents });
        Ok(())
    }

    pub fn choose(mut self, request: &Request, account: &mut Account) -> Result<Arranged> {
        self.open_cells(request.variable.as_deref());
        // A number as `label` is that of a column.
        let label = request.label.as_deref().filter(|label| label.parse::<usize>().is_err());
        let named_labels = label.map(|label| self.take(label)).transpose()?;
        let chosen = match &request.variable {
            Some(name) => self.take(name)?,
            None => self.guess(request.wanted, account)?,
        };
        account.state(format!("variable {}", chosen.name));
        let Contents::Numbers(matrix) = chosen.contents else {
            return Err(Error::input(format!("the variable {} is no real matrix", chosen.described())));
        };
        let labels = match named_labels {
            None if request.wanted == Wanted::Samples && request.label.is_none() => {
                self.guess_labels(matrix.shape(), request, account)?
            }
            named => named,
        };
        if !self.all.is_empty() {
            account.notice(format!("left out {}", self.described()));
        }
        match labels {
            Some(labels) => paired(matrix, labels, request, account),
            None => Arranged::by_numbers(matrix, request, account),
        }
    }

    /// Puts what cell arrays hold in their place: of the one that `name` points into, or of all if no other variable
    /// holds numbers. Otherwise their contents could make a plain file ambiguous.
    fn open_cells(&mut self, name: Option<&str>) {
        let has_numbers = self.all.iter().any(|variable| variable.rank().is_some());
        let is_meant =
            |own: &str| name.map_or(!has_numbers, |name| name == own || name.starts_with(&format!("{own}{{")));
        for variable in std::mem::take(&mut self.all) {
            match variable.contents {
                Contents::Cells(mut cells) if is_meant(&variable.name) && !cells.all.is_empty() => {
                    cells.open_cells(name);
                    // The name of a cell array stands for its only member.
                    if let ([only], true) = (&mut cells.all[..], name == Some(&variable.name)) {
                        only.name = variable.name;
                    }
                    self.all.append(&mut cells.all);
                }
                _ => self.all.push(variable),
            }
        }
    }

    fn described(&self) -> String {
        self.all.iter().map(Variable::described).collect::<Vec<_>>().join(", ")
    }

    fn places(&self, fits: impl Fn(&Variable) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|&place| fits(&self.all[place])).collect()
    }

    /// Takes out the variable of this name, or else the one field of that name.
    fn take(&mut self, name: &str) -> Result<Variable> {
        let whole = self.places(|variable| variable.name == name);
        match (&whole[..], &self.places(|variable| variable.last_name() == name)[..]) {
            (&[.., place], _) | ([], &[place]) => Ok(self.all.remove(place)),
            _ => {
                let hint = suggestion(name, self.all.iter().map(|variable| variable.name.as_str()));
                Err(Error::input(format!("there is no variable `{}`; {hint}", excerpt(name))))
            }
        }
    }

    /// Takes out the only variable of the shape that is wanted.
    fn guess(&mut self, wanted: Wanted, account: &mut Account) -> Result<Variable> {
        let is_open = |variable: &Variable| wanted != Wanted::Samples || !is_name_of_labels(variable.last_name());
        let of_rank = |rank| self.places(|variable| variable.rank() == Some(rank) && is_open(variable));
        let ranks = if wanted == Wanted::Vector { [1, 0, 2] } else { [2, 1, 0] };
        let mut candidates = ranks.into_iter().map(of_rank).find(|places| !places.is_empty()).unwrap_or_default();
        if wanted == Wanted::Samples && candidates.len() > 1 {
            candidates.retain(|&place| ["X", "A", "data", "features"].contains(&self.all[place].last_name()));
        }
        match candidates[..] {
            _ if self.all.len() == 1 => Ok(self.all.remove(0)),
            [place] => {
                let name = &self.all[place].name;
                account.notice(format!(
                    "`{name}` is taken for the data; `variable` names another, as in File(\"…\", \"{name}\")"
                ));
                Ok(self.all.remove(place))
            }
            _ if self.all.is_empty() => Err(Error::input("it holds no variables")),
            _ => Err(Error::input(format!(
                "say which variable to read, as in File(\"…\", \"A\"); it holds {}",
                self.described()
            ))),
        }
    }

    /// Takes out the variable that is named as labels are, or else the one vector that fits the matrix.
    fn guess_labels(
        &mut self,
        (height, width): (usize, usize),
        request: &Request,
        account: &mut Account,
    ) -> Result<Option<Variable>> {
        let lengths = match request.transpose {
            Some(true) => [width; 2],
            Some(false) => [height; 2],
            None => [height, width],
        };
        let by_name = self.places(|variable| is_name_of_labels(variable.last_name()));
        let by_length = lengths.map(|length| self.places(|variable| length > 1 && variable.is_vector_of(length)));
        let both = by_length.concat().into_iter().filter(|place| by_name.contains(place));
        let mut both: Vec<usize> = both.collect();
        both.sort_unstable();
        both.dedup();
        match [both, by_name].into_iter().chain(by_length).find(|places| !places.is_empty()).as_deref() {
            None => Ok(None),
            Some(&[place]) => {
                account.notice(format!("`{}` is taken for the labels; `label` names another", self.all[place].name));
                Ok(Some(self.all.remove(place)))
            }
            Some(_) => {
                Err(Error::input(format!("several of {} could be the labels; name one with `label`", self.described())))
            }
        }
    }
}

/// Turns the matrix so that it has a row for each label.
fn paired(mut matrix: Matrix, labels: Variable, request: &Request, account: &mut Account) -> Result<Arranged> {
    let (height, width) = matrix.shape();
    let is_turned = request.transpose.unwrap_or(!labels.is_vector_of(height) && labels.is_vector_of(width));
    if !labels.is_vector_of(if is_turned { width } else { height }) {
        let labels = labels.described();
        let advice = "`label` names another variable, or a column by its number";
        return Err(Error::input(format!(
            "{labels} is no vector with a label for each sample of the {height}×{width} matrix; {advice}"
        )));
    }
    if is_turned {
        matrix = matrix.transposed();
        account.state("transposed");
    }
    if request.transpose.is_none() && is_turned {
        account.notice("each column is taken for a sample, since the labels fit those; `transpose` says which");
    } else if request.transpose.is_none() && height == width {
        account.notice("each row of the square matrix is taken for a sample; `transpose: true` takes each column");
    }
    account.state(format!("labels from {}", labels.name));
    let mut read = Labels::default();
    match labels.contents {
        Contents::Numbers(vector) => read = Labels::from_numbers(vector.into_entries()),
        Contents::Words(words) => words.iter().for_each(|word| read.push(word, numbers::value(word), Error::input)),
        Contents::Cells(_) | Contents::Other(_) => {}
    }
    Ok(Arranged { is_transposed: is_turned, ..Arranged::with_labels(matrix, read, request, account)? })
}
