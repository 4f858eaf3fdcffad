//! The labels of a data set: numbers or words, read as targets or as two classes.

use std::collections::BTreeMap;

use super::numbers;
use crate::base::text::{exact, excerpt, grouped};
use crate::base::{Error, Result};

#[derive(Default)]
pub struct Labels {
    /// A number, or for a word its place in `words`. One that is missing is NaN.
    values: Vec<(f64, bool)>,
    words: BTreeMap<String, usize>,
    /// The complaint if numbers are needed.
    first_word: Option<Error>,
}

impl Labels {
    pub fn from_numbers(values: impl IntoIterator<Item = f64>) -> Self {
        Self { values: values.into_iter().map(|value| (value + 0.0, false)).collect(), ..Self::default() }
    }

    /// `number` is the value of `cell`, if it has one. `locate` gives a complaint the cell's place.
    pub(super) fn push(&mut self, cell: &str, number: Option<f64>, locate: impl FnOnce(String) -> Error) {
        if number.is_some() || numbers::is_missing(cell) {
            return self.values.push((number.unwrap_or(f64::NAN) + 0.0, false));
        }
        self.first_word.get_or_insert_with(|| locate(format!("the label `{}` is not a number", excerpt(cell))));
        let next = self.words.len();
        let place = *self.words.entry(cell.to_owned()).or_insert(next);
        self.values.push((place as f64, true));
    }

    pub(super) fn missing_rows(&self) -> Vec<usize> {
        (0..self.values.len()).filter(|&row| !self.values[row].0.is_finite()).collect()
    }

    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        let mut is_kept = is_kept.iter();
        self.values.retain(|_| is_kept.next() == Some(&true));
    }

    /// The labels as real numbers.
    pub fn targets(&self) -> Result<Vec<f64>> {
        match &self.first_word {
            Some(complaint) => Err(complaint.clone()),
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
