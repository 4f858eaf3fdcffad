//! The LIBSVM format: `label index:value …` on each line.

use super::account::{Account, telling_lines};
use super::arrange::Arranged;
use super::{Labels, Request, Wanted, numbers};
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, SparseBuilder};

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default().trim()
}

/// A time of day, or a cell of a table, is none.
fn is_pair(word: &str) -> bool {
    let Some((index, value)) = word.split_once(':') else { return false };
    (index == "qid" || index.parse::<i64>().is_ok()) && !value.contains([':', ',', ';'])
}

pub(super) fn recognises(text: &str) -> bool {
    // A line with a label alone says nothing either way.
    let is_bare = |line: &str| !line.contains([' ', '\t', ',', ';']);
    let telling = text.lines().map(without_comment).filter(|line| !is_bare(line)).take(20);
    let votes: Vec<bool> = telling.map(|line| line.split_whitespace().take(2).any(is_pair)).collect();
    !votes.is_empty() && 2 * votes.iter().filter(|&&vote| vote).count() >= votes.len()
}

pub(super) fn parse(text: &str, request: &Request, account: &mut Account) -> Result<Arranged> {
    if request.label.is_some() || request.transpose == Some(true) {
        return Err(Error::input("a LIBSVM file has a label and a sample on each line, so no `label` or `transpose`"));
    }
    let mut builder = SparseBuilder::new();
    let mut labels = Labels::default();
    let mut lines = Vec::new();
    let mut row = Vec::new();
    let mut lowest = 1;
    let mut highest = None;
    let mut commented = Vec::new();
    for (line, whole) in telling_lines(text, |line| line.starts_with('#'), account) {
        let sample = without_comment(whole);
        commented.extend((sample.len() < whole.len()).then_some(line));
        let mut words = sample.split_ascii_whitespace();
        let label = words.next().unwrap_or_default();
        if label.contains([':', ',']) {
            return Err(Error::on_line(line, format!("the line must begin with one label, not `{}`", excerpt(label))));
        }
        labels.push(label, numbers::value(label), |cause| Error::on_line(line, cause));
        lines.push(line);
        row.clear();
        for word in words.filter(|word| !word.starts_with("qid:")) {
            row.push(entry(word, line)?);
        }
        row.sort_by_key(|&(index, _)| index);
        if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::on_line(line, format!("index {} occurs twice", pair[0].0)));
        }
        for &(index, value) in &row {
            lowest = lowest.min(index);
            highest = highest.max(Some(index));
            builder.push(index, value);
        }
        builder.end_row();
    }
    account.state(format!("indices from {lowest}, labels first"));
    if !commented.is_empty() {
        account.notice(format!("what follows a # is a comment, in {}", account.lines(commented)));
    }
    if text.contains("qid:") {
        account.notice("the queries (qid) are left out");
    }
    let width = highest.map_or(0, |highest| highest + 1 - lowest);
    let features = Matrix::Sparse(builder.finish(width as usize, lowest));
    let (matrix, labels) = match request.wanted {
        Wanted::Samples => (features, labels),
        Wanted::Matrix => {
            account.notice("its features are the matrix, and its labels are left out");
            (features, Labels::default())
        }
        Wanted::Vector => {
            account.notice("its labels are the vector, and its features are left out");
            (Matrix::from_rows(lines.len(), 1, labels.targets()?), Labels::default())
        }
    };
    Ok(Arranged { lines, ..Arranged::with_labels(matrix, labels, request, account)? })
}

fn entry(word: &str, line: usize) -> Result<(u32, f64)> {
    let colon = word.bytes().position(|byte| byte == b':');
    match colon.and_then(|colon| Some((word[..colon].parse::<u64>().ok()?, &word[colon + 1..]))) {
        Some((index, _)) if index as f64 > limits::UNKNOWNS => {
            Err(Error::on_line(line, format!("index {index} is past the limit of 10^8 unknowns")))
        }
        Some((index, value)) if !value.is_empty() && numbers::is_missing(value) => Ok((index as u32, f64::NAN)),
        Some((index, value)) => Ok((index as u32, numbers::plain(value, line)?)),
        None => Err(Error::on_line(line, format!("`{}` is not of the form index:value", excerpt(word)))),
    }
}
