//! A table as plain data, and its formats.

use crate::base::text::{exact, grouped, printable, short};
use crate::base::{escape, label, latex};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    pub text: String,
    /// The value that the text rounds.
    pub number: Option<f64>,
    pub is_best: bool,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn number(value: f64, digits: usize) -> Self {
        Self { text: short(value, digits), number: Some(value), is_best: false }
    }

    /// A median of counts may end in a half.
    pub fn count(value: f64) -> Self {
        Self { text: grouped(value.round() as u64), number: Some(value), is_best: false }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TableFormat {
    #[default]
    Csv,
    Markdown,
    Latex,
}

impl TableFormat {
    pub const ALL: [Self; 3] = [Self::Csv, Self::Markdown, Self::Latex];

    pub fn name(self) -> &'static str {
        ["CSV", "Markdown", "LaTeX"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["csv", "md", "tex"][self as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// Where the columns after the first come in groups. `header` then has both names for each.
    pub grouping: Option<Grouping>,
    /// How many of the first columns name a row. With any, a table that is too wide for a page is folded into blocks.
    pub key_columns: usize,
}

/// Groups of the same columns, each under a title.
#[derive(Clone, Debug)]
pub struct Grouping {
    pub titles: Vec<String>,
    pub columns: Vec<String>,
    pub footnote: String,
}

impl Table {
    /// For each column, whether it holds numbers, which are aligned to the right.
    pub fn numeric_columns(&self) -> Vec<bool> {
        (0..self.header.len()).map(|column| self.is_numeric(column)).collect()
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].number.is_some())
    }

    /// The header and the rows, each cell as `write` gives it.
    fn lines(&self, write: impl Fn(&Cell) -> String) -> Vec<Vec<String>> {
        let header = self.header.iter().map(|name| write(&Cell::text(name))).collect();
        [header].into_iter().chain(self.rows.iter().map(|row| row.iter().map(&write).collect())).collect()
    }

    pub fn write(&self, format: TableFormat) -> String {
        match format {
            TableFormat::Csv => self.csv(),
            TableFormat::Markdown => self.markdown(),
            TableFormat::Latex => latex::finished(&self.latex()),
        }
    }

    fn csv(&self) -> String {
        self.lines(|cell| cell.number.map_or_else(|| escape::csv(&cell.text), exact))
            .iter()
            .map(|line| line.join(",") + "\n")
            .collect()
    }

    fn markdown(&self) -> String {
        let mut lines = self.lines(|cell| {
            if cell.is_best { format!("**{}**", label::markdown(&cell.text)) } else { label::markdown(&cell.text) }
        });
        lines.insert(
            1,
            self.numeric_columns()
                .into_iter()
                .map(|is_numeric| if is_numeric { "--:" } else { "---" }.to_owned())
                .collect(),
        );
        let caption =
            if self.caption.is_empty() { String::new() } else { format!("\n{}\n", label::markdown(&self.caption)) };
        lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect::<String>() + &caption
    }

    pub fn html(&self) -> String {
        let marked = |cell: &Cell| {
            let text = escape::xml(&label::plain(&cell.text));
            if cell.is_best { format!("<span class=\"best\">{text}</span>") } else { text }
        };
        let lines = self.lines(marked);
        let is_numeric = self.numeric_columns();
        let row = |(place, line): (usize, &Vec<String>)| {
            let tag = if place == 0 { "th" } else { "td" };
            let cell = |(text, &is_numeric): (&String, &bool)| {
                format!("<{tag}{}>{text}</{tag}>", if is_numeric { " class=\"number\"" } else { "" })
            };
            format!("<tr>{}</tr>\n", line.iter().zip(&is_numeric).map(cell).collect::<String>())
        };
        format!("<table>\n{}</table>\n", lines.iter().enumerate().map(row).collect::<String>())
    }

    /// The table in aligned columns, for a terminal.
    pub fn plain(&self) -> String {
        self.plain_with(|text| text)
    }

    /// The same, with the text of each cell passed through `spell` before the columns are lined up.
    pub fn plain_with(&self, spell: impl Fn(String) -> String) -> String {
        let lines = self.lines(|cell| spell(printable(&label::plain(&cell.text))));
        let is_numeric = self.numeric_columns();
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(200);
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let pad = |(column, text): (usize, &String)| {
            if is_numeric[column] {
                format!("{text:>0$}", widths[column])
            } else {
                format!("{text:<0$}", widths[column])
            }
        };
        lines
            .iter()
            .map(|line| line.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n")
            .collect()
    }
}
