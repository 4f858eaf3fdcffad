//! A table in LaTeX, with booktabs' rules.

use std::ops::Range;

use super::table::{Cell, Grouping, Table};
use crate::base::text::printable;
use crate::base::{label, mathematics};

/// The text width of LaTeX's `article`, in points. Journals have at least as much.
const PAGE: f64 = 345.0;
/// The space on both sides of a column.
const PADDING: f64 = 12.0;
/// In a table that is folded, longer texts are broken into lines of this width.
const PARAGRAPH: f64 = 160.0;

fn written(cell: &Cell) -> String {
    let text = match cell.text.split_once('e').filter(|_| cell.number.is_some()) {
        Some((mantissa, exponent)) => format!("${mantissa}\\times10^{{{exponent}}}$"),
        None if cell.number.is_some_and(|value| value < 0.0) => format!("${}$", cell.text),
        None => label::latex(&cell.text),
    };
    if cell.is_best { format!("{{\\bfseries\\boldmath {text}}}") } else { text }
}

fn line(cells: impl Iterator<Item = String>) -> String {
    format!("  {} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
}

/// Somewhat more than the points that a text takes at 10 pt.
fn width_of_text(text: &str) -> f64 {
    let width = |letter: char| match letter {
        ' ' | ',' | '.' | 'i' | 'l' | 'f' | 'j' | 'I' => 3.4,
        't' | 'r' | 's' | '(' | ')' => 4.0,
        'a'..='z' | '0'..='9' if !"mw".contains(letter) => 5.3,
        _ => 8.4,
    };
    label::plain(text).chars().map(width).sum()
}

fn width_of_cell(cell: &Cell) -> f64 {
    // The e of an exponent becomes ×10.
    let power = if cell.number.is_some() && cell.text.contains('e') { 14.0 } else { 0.0 };
    (width_of_text(&cell.text) + power) * if cell.is_best { 1.15 } else { 1.0 }
}

impl Table {
    pub(super) fn latex(&self) -> String {
        let footnote = match self.grouping.as_ref().map_or("", |grouping| &grouping.footnote) {
            "" => String::new(),
            note => format!("\\par\\smallskip{{\\footnotesize {}}}\n", label::latex(note)),
        };
        let body = self.tabulars(PAGE).join("\\par\\medskip\\noindent\n") + &footnote;
        let packages = if mathematics::needs_ams(&body) { "amsmath, amssymb, booktabs" } else { "booktabs" };
        format!("% Needs \\usepackage{{{packages}}}. {}\n{body}", printable(&self.caption))
    }

    /// One `tabular`, or several where groups of columns are folded to fit a page of this `width` in points.
    pub fn tabulars(&self, width: f64) -> Vec<String> {
        match &self.grouping {
            Some(grouping) => {
                self.blocks(grouping, width).into_iter().map(|groups| self.block(grouping, groups)).collect()
            }
            None => self.plain_blocks(width).into_iter().map(|others| self.plain_block(others)).collect(),
        }
    }

    /// With its padding.
    fn width_of_column(&self, place: usize, heading: &str) -> f64 {
        self.rows.iter().map(|row| width_of_cell(&row[place])).fold(width_of_text(heading), f64::max) + PADDING
    }

    /// The columns of each block, besides those that name the rows.
    fn plain_blocks(&self, width: f64) -> Vec<Range<usize>> {
        let column = |place: usize| self.width_of_column(place, &self.header[place]).min(PARAGRAPH + PADDING);
        let room =
            if self.key_columns == 0 { f64::INFINITY } else { width - (0..self.key_columns).map(column).sum::<f64>() };
        let mut blocks: Vec<Range<usize>> = Vec::new();
        let mut used = 0.0;
        for place in self.key_columns..self.header.len() {
            let own = column(place);
            used += own;
            match blocks.last_mut() {
                Some(block) if used <= room => block.end += 1,
                _ => {
                    used = own;
                    blocks.push(place..place + 1);
                }
            }
        }
        blocks
    }

    fn plain_block(&self, others: Range<usize>) -> String {
        let places = || (0..self.key_columns).chain(others.clone());
        let alignment = |place: usize| match self.is_numeric(place) {
            true => "r".to_owned(),
            _ if self.key_columns > 0 && self.width_of_column(place, "") > PARAGRAPH + PADDING => {
                format!("p{{{PARAGRAPH}pt}}")
            }
            _ => "l".to_owned(),
        };
        self.tabular(
            &places().map(alignment).collect::<String>(),
            &line(places().map(|place| label::latex(&self.header[place]))),
            others.clone(),
        )
    }

    /// The columns that name the rows, and these `others`.
    fn tabular(&self, alignment: &str, head: &str, others: Range<usize>) -> String {
        let row = |row: &Vec<Cell>| line(row[..self.key_columns].iter().chain(&row[others.clone()]).map(written));
        let body: String = self.rows.iter().map(row).collect();
        format!(
            "\\begin{{tabular}}{{{alignment}}}\n  \\toprule\n{head}  \\midrule\n{body}  \\bottomrule\n\\end{{tabular}}\n"
        )
    }

    /// The groups of each block: as few blocks as fit the page, and those about equally long.
    fn blocks(&self, grouping: &Grouping, width: f64) -> Vec<Range<usize>> {
        let column = |place: usize, heading: &str| self.width_of_column(place, heading);
        let group = |(group, title): (usize, &String)| {
            let places = 1 + group * grouping.columns.len()..;
            let columns: f64 = places.zip(&grouping.columns).map(|(place, heading)| column(place, heading)).sum();
            columns.max(width_of_text(title) + PADDING)
        };
        let widest = grouping.titles.iter().enumerate().map(group).fold(0.0, f64::max);
        let count = grouping.titles.len();
        let most = (((width - column(0, &self.header[0])) / widest) as usize).max(1);
        let length = count.div_ceil(count.div_ceil(most).max(1)).max(1);
        (0..count).step_by(length).map(|first| first..count.min(first + length)).collect()
    }

    fn block(&self, grouping: &Grouping, groups: Range<usize>) -> String {
        let each = grouping.columns.len();
        let title = |title: &String| format!("\\multicolumn{{{each}}}{{c}}{{{}}}", label::latex(title));
        let mut head = line([String::new()].into_iter().chain(grouping.titles[groups.clone()].iter().map(title)));
        let rules =
            (0..groups.len()).map(|group| format!("\\cmidrule(lr){{{}-{}}}", 2 + group * each, 1 + (group + 1) * each));
        head += &format!("  {}\n", String::from_iter(rules));
        let headings = self.header[..1].iter().chain(groups.clone().flat_map(|_| &grouping.columns));
        head += &line(headings.map(|heading| label::latex(heading)));
        let alignment = format!("l{}", "r".repeat(groups.len() * each));
        self.tabular(&alignment, &head, 1 + groups.start * each..1 + groups.end * each)
    }
}
