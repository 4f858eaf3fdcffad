//! The LIBSVM format: `label index:value …` on each line.

use super::{Labels, numbers};
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, SparseBuilder};

/// The lines that hold a sample, with their numbers and without comments.
fn samples(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

pub(super) fn recognises(text: &str) -> bool {
    let is_pair =
        |word: &str| word.split_once(':').is_some_and(|(index, _)| index == "qid" || index.parse::<i64>().is_ok());
    // A line with a label alone says nothing either way.
    let is_bare = |line: &str| !line.contains([' ', '\t', ',', ';']);
    let telling = samples(text).map(|(_, line)| line).filter(|line| !is_bare(line)).take(20);
    let votes: Vec<bool> = telling.map(|line| line.split_whitespace().take(2).any(is_pair)).collect();
    !votes.is_empty() && 2 * votes.iter().filter(|&&vote| vote).count() >= votes.len()
}

pub(super) fn parse(text: &str, label: Option<&str>) -> Result<(Matrix, Labels, String)> {
    if label.is_some() {
        return Err(Error::input("in a LIBSVM file the label begins each line, so `label` cannot name a column"));
    }
    let (mut builder, mut labels, mut row) = (SparseBuilder::new(), Labels::default(), Vec::new());
    let (mut lowest, mut highest) = (1, None);
    for (line, sample) in samples(text) {
        let mut words = sample.split_ascii_whitespace();
        let label = words.next().unwrap_or_default();
        if label.contains([':', ',']) {
            return Err(Error::on_line(line, format!("the line must begin with one label, not `{}`", excerpt(label))));
        }
        labels.push(label, numbers::value(label), line)?;
        row.clear();
        for word in words.filter(|word| !word.starts_with("qid:")) {
            row.push(entry(word, line)?);
        }
        row.sort_by_key(|&(index, _)| index);
        if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::on_line(line, format!("index {} occurs twice", pair[0].0)));
        }
        for &(index, value) in &row {
            (lowest, highest) = (lowest.min(index), highest.max(Some(index)));
            builder.push(index, value);
        }
        builder.end_row();
    }
    let width = highest.map_or(0, |highest| highest + 1 - lowest);
    let notes = format!("LIBSVM with indices from {lowest}, labels first");
    Ok((Matrix::Sparse(builder.finish(width as usize, lowest)), labels, notes))
}

fn entry(word: &str, line: usize) -> Result<(u32, f64)> {
    let colon = word.bytes().position(|byte| byte == b':');
    match colon.and_then(|colon| Some((word[..colon].parse::<u64>().ok()?, &word[colon + 1..]))) {
        Some((index, _)) if index as f64 > limits::UNKNOWNS => {
            Err(Error::on_line(line, format!("index {index} is past the limit of 10^8 unknowns")))
        }
        Some((index, value)) => Ok((index as u32, numbers::plain(value, line)?)),
        None => Err(Error::on_line(line, format!("`{}` is not of the form index:value", excerpt(word)))),
    }
}
