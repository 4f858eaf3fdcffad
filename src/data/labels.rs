//! The labels of a data set: numbers or words, read as targets or as two classes.

use std::collections::BTreeMap;

use super::numbers;
use crate::base::text::{counted, exact, excerpt, grouped};
use crate::base::{Error, Result};
use crate::linalg::{Matrix, SparseBuilder};

#[derive(Default)]
pub struct Labels {
    /// A number, or for a word its place in `words`.
    values: Vec<(f64, bool)>,
    words: BTreeMap<String, usize>,
    first_word: Option<(String, usize)>,
}

impl Labels {
    pub(super) fn from_numbers(values: impl IntoIterator<Item = f64>) -> Self {
        Self { values: values.into_iter().map(|value| (value + 0.0, false)).collect(), ..Self::default() }
    }

    pub(super) fn push(&mut self, cell: &str, number: Option<f64>, line: usize) -> Result<()> {
        if let Some(number) = number {
            self.values.push((number + 0.0, false));
            return Ok(());
        }
        if numbers::is_missing(cell) {
            return Err(Error::on_line(line, "the label is missing"));
        }
        self.first_word.get_or_insert_with(|| (excerpt(cell), line));
        let next = self.words.len();
        let place = *self.words.entry(cell.to_owned()).or_insert(next);
        self.values.push((place as f64, true));
        Ok(())
    }

    /// The labels as real numbers.
    pub fn targets(&self) -> Result<Vec<f64>> {
        match &self.first_word {
            Some((word, line)) => Err(Error::on_line(*line, format!("the label `{word}` is not a number"))),
            None => Ok(self.values.iter().map(|label| label.0).collect()),
        }
    }

    /// Each class with its name and size: numbers in rising order, then words in alphabetical order.
    fn classes(&self) -> Vec<((f64, bool), String, usize)> {
        let mut sorted = self.values.clone();
        sorted.sort_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)));
        let mut words = vec![""; self.words.len()];
        self.words.iter().for_each(|(word, &place)| words[place] = word);
        let name =
            |(value, is_word): (f64, bool)| if is_word { words[value as usize].to_owned() } else { exact(value) };
        let mut classes: Vec<_> = sorted.chunk_by(|a, b| a == b).map(|run| (run[0], name(run[0]), run.len())).collect();
        classes.sort_by_key(|(class, name, _)| class.1.then(|| name.to_lowercase()));
        classes
    }

    /// Whether the labels are more likely measured values than classes.
    #[cfg(feature = "gui")]
    pub fn look_continuous(&self) -> bool {
        self.words.is_empty() && self.classes().len() > 2
    }

    /// +1 for the `positive` class, which of two is the last by default, and −1 for the rest; and that in words.
    pub fn signs(&self, positive: Option<&str>) -> Result<(Vec<f64>, String)> {
        let classes = self.classes();
        let shown =
            classes.iter().take(8).map(|(_, name, size)| format!("{} ({})", excerpt(name), grouped(*size as u64)));
        let listed = shown.collect::<Vec<_>>().join(", ") + if classes.len() > 8 { ", …" } else { "" };
        let (chosen, name, _) = match (positive, &classes[..]) {
            (None, [_, last]) => last,
            (None, _) => {
                let count =
                    if classes.len() == 1 { "one class".to_owned() } else { format!("{} classes", classes.len()) };
                let advice = "name the positive one with `positive`, or another column with `label`";
                return Err(Error::input(format!("the labels have {count}, not two: {listed}; {advice}")));
            }
            (Some(positive), _) => classes
                .iter()
                .find(|(class, name, _)| {
                    name == positive || positive.parse().is_ok_and(|value| *class == (value, false))
                })
                .ok_or_else(|| {
                    Error::input(format!("no label is `{}`; the classes are {listed}", excerpt(positive)))
                })?,
        };
        let signs = self.values.iter().map(|label| if label == chosen { 1.0 } else { -1.0 }).collect();
        Ok((signs, format!("classes {listed}, of which {} is positive", excerpt(name))))
    }
}

/// The place of the column that a preset gives by its number from 1.
pub(super) fn numbered_column(label: &str, width: usize) -> Option<usize> {
    label.parse::<usize>().ok().filter(|number| (1..=width).contains(number)).map(|number| number - 1)
}

/// Takes the labels out of a matrix whose columns have no names.
pub(super) fn split_off(matrix: Matrix, label: Option<&str>) -> Result<(Matrix, Labels, String)> {
    let (height, width) = super::check_shape(&matrix)?;
    let column = label.map_or(Some(width - 1), |label| numbered_column(label, width)).ok_or_else(|| {
        Error::input(format!("the file has {} without names; give `label` as a number", counted(width, "column")))
    })?;
    let (features, labels) = match matrix {
        Matrix::Dense(dense) => {
            let others = dense.indexed_iter().filter(|((_, j), _)| *j != column).map(|(_, &value)| value);
            (Matrix::from_rows(height, width - 1, others.collect()), dense.column(column).to_vec())
        }
        Matrix::Sparse(sparse) => {
            let (mut others, mut labels) = (SparseBuilder::new(), vec![0.0; height]);
            for (row, label) in labels.iter_mut().enumerate() {
                for (j, value) in sparse.row(row) {
                    if j == column { *label = value } else { others.push((j - usize::from(j > column)) as u32, value) }
                }
                others.end_row();
            }
            (Matrix::Sparse(others.finish(width - 1, 0)), labels)
        }
    };
    Ok((features, Labels::from_numbers(labels), format!("labels from column {}", column + 1)))
}
