//! Octave's text files, in which comments give the name, type and size of each variable.

use super::account::{Account, COMMENT};
use super::variables::{Contents, Variables};
use super::{binary, numbers};
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

const MOST_NESTING: usize = 16;

/// The key and value of a line such as `# rows: 3`.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.strip_prefix(['#', '%'])?.split_once(':')?;
    Some((key.trim(), value.trim()))
}

pub(super) fn recognises(text: &str) -> bool {
    let head = text.lines().take_while(|line| line.trim().is_empty() || line.starts_with(['#', '%']));
    let keys: Vec<&str> = head.filter_map(keyword).map(|(key, _)| key).collect();
    keys.windows(2).any(|pair| pair == ["name", "type"])
}

/// The lines from one `# name:` to the next.
struct Block<'a> {
    line: usize,
    keywords: Vec<(&'a str, &'a str)>,
    rows: Vec<(usize, &'a str)>,
}

pub(super) fn variables(text: &str, account: &mut Account) -> Result<Variables> {
    let mut blocks: Vec<Block> = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        match (keyword(line), blocks.last_mut()) {
            (Some(name @ ("name", _)), _) => {
                blocks.push(Block { line: number, keywords: vec![name], rows: Vec::new() })
            }
            (_, None) => account.leave_out(number, COMMENT),
            (Some(pair), Some(block)) => block.keywords.push(pair),
            (None, Some(_)) if line.starts_with(['#', '%']) => account.leave_out(number, COMMENT),
            (None, Some(block)) => block.rows.push((number, line)),
        }
    }
    let mut variables = Variables::default();
    let mut blocks = blocks.iter();
    while blocks.len() > 0 {
        take(&mut blocks, Some(""), 0, &mut variables)?;
    }
    Ok(variables)
}

/// Takes the next variable with all that is in it. Without a `prefix` for its name it is passed over.
fn take(
    blocks: &mut std::slice::Iter<Block>,
    prefix: Option<&str>,
    depth: usize,
    variables: &mut Variables,
) -> Result<()> {
    let block = blocks.next().ok_or_else(|| Error::input("the file ends within a struct or a cell array"))?;
    if depth > MOST_NESTING {
        return Err(Error::on_line(block.line, "this is nested too deeply"));
    }
    let name = prefix.map(|prefix| format!("{prefix}{}", block.get("name")));
    let (contents, parts) = match block.kind() {
        "scalar struct" => {
            let prefix = name.map(|name| name + ".");
            return (0..block.count("length")?).try_for_each(|_| take(blocks, prefix.as_deref(), depth + 1, variables));
        }
        "struct" | "class" => (Contents::Other("an array of structs"), block.count("length")?),
        "cell" => (Contents::Other("a cell array"), block.cells()?),
        "function handle" => (Contents::Other("a function"), block.count("length").unwrap_or(0)),
        _ if name.is_none() => return Ok(()),
        _ => (block.contents()?, 0),
    };
    (0..parts).try_for_each(|_| take(blocks, None, depth + 1, variables))?;
    name.map_or(Ok(()), |name| variables.push(&name, contents))
}

impl Block<'_> {
    fn get(&self, wanted: &str) -> &str {
        self.keywords.iter().find(|(key, _)| *key == wanted).map_or("", |(_, value)| value)
    }

    fn kind(&self) -> &str {
        self.get("type").trim_start_matches("global ")
    }

    fn fault(&self, cause: &str) -> Error {
        Error::on_line(self.line, format!("the variable `{}` {cause}", excerpt(self.get("name"))))
    }

    fn count(&self, key: &str) -> Result<usize> {
        self.get(key).parse::<u32>().map(|count| count as usize).map_err(|_| self.fault(&format!("has no `{key}`")))
    }

    fn numbers(&self) -> Result<Vec<f64>> {
        let words = self.rows.iter().flat_map(|&(line, row)| row.split_whitespace().map(move |word| (line, word)));
        let number = |(line, word)| match word {
            "NA" | "NaN" => Ok(f64::NAN),
            "Inf" => Ok(f64::INFINITY),
            "-Inf" => Ok(f64::NEG_INFINITY),
            _ => numbers::plain(word, line),
        };
        words.map(number).collect()
    }

    /// How many a cell array has.
    fn cells(&self) -> Result<usize> {
        if self.get("ndims").is_empty() {
            return Ok(self.count("rows")? * self.count("columns")?);
        }
        Ok(self.numbers()?.iter().product::<f64>() as usize)
    }

    fn contents(&self) -> Result<Contents> {
        let kind = self.kind();
        let is_numeric = kind == "bool" || ["scalar", "matrix", "range"].iter().any(|end| kind.ends_with(end));
        if kind.contains("complex") || !is_numeric {
            return Ok(Contents::Other(if is_numeric { "complex" } else { "not numbers" }));
        }
        if !["", "2"].contains(&self.get("ndims")) {
            return Ok(Contents::Other("more than two dimensions"));
        }
        let numbers = self.numbers()?;
        let matrix = match numbers[..] {
            [first, last, step, ..] if kind.ends_with("range") => range(first, last, step)?,
            _ if !kind.ends_with("matrix") => binary::by_columns(1, 1, &numbers),
            [height, width, ref entries @ ..] if self.get("ndims") == "2" => {
                binary::by_columns(height as usize, width as usize, entries)
            }
            _ if kind == "permutation matrix" => {
                let size = self.count("size")?;
                let by_columns = (0..size).zip(&numbers).map(|(column, row)| [row - 1.0, column as f64, 1.0]);
                let matrix = binary::sparse(size, size, by_columns)?.filter(|_| numbers.len() == size);
                matrix.map(|matrix| if self.get("orient") == "r" { matrix.transposed() } else { matrix })
            }
            _ => self.sized(&numbers)?,
        };
        matrix.map(Contents::Numbers).ok_or_else(|| self.fault("does not have the entries that its size calls for"))
    }

    /// A matrix that gives its `rows` and `columns`.
    fn sized(&self, numbers: &[f64]) -> Result<Option<Matrix>> {
        let height = self.count("rows")?;
        let width = self.count("columns")?;
        if self.kind().starts_with("sparse") {
            let entries = numbers.as_chunks().0.iter().map(|&[row, column, value]| [row - 1.0, column - 1.0, value]);
            let is_whole = numbers.len() == 3 * self.count("nnz")?;
            Ok(binary::sparse(height, width, entries)?.filter(|_| is_whole))
        } else if self.kind().ends_with("diagonal matrix") {
            let entries = numbers.iter().enumerate().map(|(place, &value)| [place as f64, place as f64, value]);
            Ok(binary::sparse(height, width, entries)?.filter(|_| numbers.len() == height.min(width)))
        } else {
            // Its lines are its rows.
            Ok(binary::by_columns(width, height, numbers).map(Matrix::transposed))
        }
    }
}

/// first:step:last
fn range(first: f64, last: f64, step: f64) -> Result<Option<Matrix>> {
    // Octave too lets the last value pass the limit by rounding.
    let count = (((last - first) / step * (1.0 + 4.0 * f64::EPSILON)).floor() + 1.0).max(0.0);
    limits::check_unknowns(count).and_then(|()| limits::reserve(4.0 * count, "the range"))?;
    let values: Vec<f64> = (0..count as usize).map(|k| first + k as f64 * step).collect();
    Ok(binary::by_columns(1, values.len(), &values))
}
