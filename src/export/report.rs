//! The report of `reproduce`, and its one-page digest.

use std::path::Path;

use crate::base::escape::{self, xml};
use crate::base::{Error, Result};
use crate::results::table::{Cell, Table, TableFormat};
use crate::study::{Item, Verdict, table, tally};

const MARK: &str = "<!-- Written by phibench reproduce. -->";
const KEY: &str = "Every verdict is computed from the run. Exact: the same counts. Close: within the stated tolerance. \
    Same conclusion: the paper's data cannot be recovered, and ours bear out its claim or scale. Differs: they do not. \
    Times are shown and never judged.";

/// Refuses to replace a file of the user's.
pub fn require_own(path: &Path) -> Result<()> {
    match std::fs::read(path) {
        Ok(bytes) if !String::from_utf8_lossy(&bytes).contains(MARK) => Err(Error::foreign_file(path)),
        _ => Ok(()),
    }
}

fn papers(items: &[Item]) -> impl Iterator<Item = &[Item]> {
    items.chunk_by(|a, b| a.builtin.group() == b.builtin.group())
}

fn overview(items: &[Item]) -> Table {
    let row = |items: &[Item]| {
        let part = |is_claim: bool| {
            tally(items.iter().flat_map(|item| &item.findings).filter(move |finding| finding.is_claim == is_claim))
        };
        vec![Cell::text(items[0].builtin.group()), Cell::text(part(true)), Cell::text(part(false))]
    };
    Table {
        caption: String::new(),
        header: ["paper", "claims", "cells of tables"].map(str::to_owned).to_vec(),
        rows: papers(items).map(row).collect(),
    }
}

pub fn html(items: &[Item]) -> String {
    let mut body = format!("<h1>The papers, reproduced</h1>\n<p>{KEY}</p>\n{}", overview(items).html());
    for items in papers(items) {
        body += &format!("<h2>{}</h2>\n", items[0].builtin.group());
        for Item { builtin, findings, figures } in items {
            let (preset, name) = (builtin.preset(), builtin.name);
            body += &format!(
                "<h3>{}</h3>\n<p>{} <a href=\"{name}/summary.csv\">Results</a> of <code>{name}</code>.</p>\n",
                xml(&preset.title()),
                xml(&preset.notes())
            );
            let kind = [".png", ".svg"].into_iter().find(|kind| figures.iter().any(|figure| figure.ends_with(kind)));
            let shown = figures.iter().filter(|figure| kind.is_some_and(|kind| figure.ends_with(kind)));
            body += &format!(
                "<div>{}</div>\n",
                shown
                    .map(|figure| format!("<img loading=\"lazy\" src=\"{name}/{figure}\" alt=\"{figure}\">"))
                    .collect::<String>()
            );
            let colour = |html: String, verdict: Verdict| {
                html.replace(
                    &format!("<td>{}<", verdict.words()),
                    &format!("<td class=\"{verdict:?}\">{}<", verdict.words()),
                )
            };
            body += &Verdict::ALL.into_iter().fold(table(findings).html(), colour);
        }
    }
    let style = include_str!("../../assets/report.css");
    format!(
        "<!DOCTYPE html>\n{MARK}\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>The papers, reproduced</title>\n<style>\n{style}</style>\n{body}</html>\n"
    )
}

/// The claims, and of the cells only how many have each verdict.
pub fn markdown(items: &[Item]) -> String {
    let mut text = format!(
        "# Verdicts on the papers\n\n{MARK}\n\nFrom `phibench reproduce --out DIR`, whose `report.html` has every cell and figure. {KEY}\n\n"
    );
    text += &overview(items).write(TableFormat::Markdown);
    for items in papers(items) {
        let mut digest = table([]);
        digest.header[0] = "item".to_owned();
        for Item { builtin, findings, .. } in items {
            let (claims, cells): (Vec<_>, Vec<_>) = findings.iter().partition(|finding| finding.is_claim);
            let mut rows = table(claims).rows;
            rows.extend((!cells.is_empty()).then(|| {
                [format!("{} cells", cells.len()), String::new(), String::new(), tally(cells), String::new()]
                    .map(Cell::text)
                    .to_vec()
            }));
            let title = builtin.preset().title();
            let item = title
                .split(':')
                .next()
                .filter(|item| item.len() < 12)
                .map_or(String::new(), |item| format!("{item}. "));
            rows.iter_mut().for_each(|row| row[0].text.insert_str(0, &item));
            digest.rows.extend(rows);
        }
        text +=
            &format!("\n## {}\n\n{}", escape::markdown(items[0].builtin.group()), digest.write(TableFormat::Markdown));
    }
    text
}
