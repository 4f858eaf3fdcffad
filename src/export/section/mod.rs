//! The numerical section of a paper: `section.tex`, its bibliography, and a `main.tex` that compiles the two.
//!
//! Each preset is one [`Example`]. `setting` writes its paragraphs, with `values` for what the preset gives, and
//! `floats` its tables and figures. This file puts the examples together, and `files` writes them.

#[cfg(feature = "gui")]
mod compile;
pub mod files;
mod floats;
mod setting;
mod values;

use std::collections::HashSet;
use std::path::Path;

#[cfg(feature = "gui")]
pub use compile::compile;
pub(super) use floats::Placed;
use floats::{Contents, Float};

use crate::base::text::{counted, joined};
use crate::base::{Result, bibliography, escape, label, latex};
use crate::results::Machine;
use crate::rule::Rule;
use crate::run::Results;

/// TeX holds the floats that wait for their page in its small memory. Past so many, or so much source, they are set.
const MOST_WAITING: usize = 12;
const MOST_WAITING_BYTES: usize = 1_000_000;

/// A rule of the user's own.
struct Algorithm {
    label: String,
    latex: String,
}

impl Algorithm {
    /// The label follows from the rule's text, so examples that share a rule refer to one algorithm.
    fn of(rule: &Rule, method: &str) -> Self {
        let label = format!("alg:{}", files::checksum(&rule.text));
        let title = if rule.title().is_empty() { method } else { rule.title() };
        Self { latex: rule.algorithm(&format!("{}\\label{{{label}}}", label::latex(title))), label }
    }
}

/// What the section says of one preset.
pub struct Example {
    title: String,
    text: String,
    floats: Vec<Float>,
    algorithms: Vec<Algorithm>,
    /// The `source` of each problem and method.
    sources: Vec<String>,
    machines: Vec<Machine>,
}

impl Example {
    pub(super) fn new(results: &Results, machines: &[Machine], figures: &[Placed]) -> Self {
        let mut example = Self {
            title: results.plan.preset.title(),
            text: String::new(),
            floats: floats::all(results, figures),
            algorithms: Vec::new(),
            sources: Vec::new(),
            machines: machines.to_vec(),
        };
        example.describe(&results.plan);
        example
    }
}

/// The text of `section.tex` as it grows.
struct Writer {
    text: String,
    /// The floats since the last `\clearpage`, and the bytes of their figures.
    waiting: (usize, usize),
}

impl Writer {
    /// `folder` holds the example's results, and is empty where that is the section's own.
    fn example(&mut self, folder: &str, example: &Example) {
        let name = if folder.is_empty() { escape::slug(&example.title) } else { folder.to_owned() };
        let label = |float: &Float| format!("{}:{name}:{}", if float.is_table { "tab" } else { "fig" }, float.name);
        let references = |is_table: bool, noun: &str| {
            let floats = example.floats.iter().filter(|float| float.is_table == is_table);
            match &floats.map(|float| format!("\\ref{{{}}}", label(float))).collect::<Vec<_>>()[..] {
                [] => None,
                [only] => Some(format!("{noun}~{only}")),
                [first, second] => Some(format!("{noun}s~{first} and~{second}")),
                [first, .., last] => Some(format!("{noun}s~{first}--{last}")),
            }
        };
        let references: Vec<String> =
            references(true, "Table").into_iter().chain(references(false, "Figure")).collect();
        self.text += &format!(
            "\n\\subsection{{{}}}\\label{{sec:{name}}}\n\n\\begin{{sloppypar}}\n{}\nThe results are in {}.\n\\end{{sloppypar}}\n",
            label::latex(&example.title),
            example.text,
            joined(&references)
        );
        example.floats.iter().for_each(|float| self.float(folder, float, &label(float)));
    }

    fn float(&mut self, folder: &str, float: &Float, label: &str) {
        if self.waiting.0 >= MOST_WAITING || self.waiting.1 > MOST_WAITING_BYTES {
            self.text += "\n\\clearpage\n";
            self.waiting = (0, 0);
        }
        self.waiting.0 += 1;
        let caption = format!("\\caption{{{}}}\\label{{{label}}}", float.caption);
        let (kind, body) = match &float.contents {
            Contents::Tabulars(tabulars) => {
                let blocks =
                    tabulars.iter().map(|tabular| format!("\\medskip\\fitted{{\\linewidth}}{{%\n{tabular}}}\\par"));
                ("table", format!("{caption}\n{}", blocks.collect::<Vec<_>>().join("\n")))
            }
            Contents::Figures(figures) => {
                self.waiting.1 += figures.iter().map(|figure| figure.bytes).sum::<usize>();
                let width = if figures.len() > 1 { "0.495\\linewidth" } else { "\\linewidth" };
                let within = if folder.is_empty() { String::new() } else { format!("{folder}/") };
                let input =
                    |figure: &Placed| format!("\\fitted{{{width}}}{{\\input{{{within}figures/{}.tex}}}}", figure.name);
                let rows = figures.chunks(2).map(|pair| pair.iter().map(input).collect::<Vec<_>>().join("\\hfil\n"));
                ("figure", format!("{}\n{caption}", rows.collect::<Vec<_>>().join("\\\\\n")))
            }
        };
        self.text += &format!("\n\\begin{{{kind}}}[htbp]\n\\centering\n{body}\n\\end{{{kind}}}\n");
    }
}

fn provenance(examples: &[(&str, &Example)]) -> String {
    let describe = |machine: &Machine| {
        let cpu = if machine.cpu.is_empty() { "a processor" } else { &machine.cpu };
        latex::text(&format!("{cpu} ({}, {})", machine.system, counted(machine.threads, "thread")))
    };
    let mut machines: Vec<String> = examples.iter().flat_map(|(_, example)| &example.machines).map(describe).collect();
    machines.sort();
    machines.dedup();
    format!(
        "All runs were made in double precision by phibench~{}, on {}.\n\
         A time counts only the method's own iterations, and not what is measured along the way.\n",
        env!("CARGO_PKG_VERSION"),
        joined(&machines)
    )
}

/// Writes the section into `out`, and gives the warnings. Each example comes with the folder in `out` that holds it.
pub fn write(out: &Path, examples: &[(&str, &Example)]) -> Result<Vec<String>> {
    let opening = include_str!("../../../assets/templates/section.tex").to_owned() + &provenance(examples);
    let mut writer = Writer { text: opening, waiting: (0, 0) };
    let mut seen = HashSet::new();
    let algorithms = examples.iter().flat_map(|(_, example)| &example.algorithms);
    writer.text.extend(algorithms.filter(|own| seen.insert(own.label.clone())).map(|own| format!("\n{}", own.latex)));
    examples.iter().for_each(|(folder, example)| writer.example(folder, example));
    let section = latex::finished(&writer.text);

    let works =
        examples.iter().flat_map(|(_, example)| &example.sources).flat_map(|source| bibliography::cited_in(source));
    let entries: String =
        works.filter(|work| seen.insert(work.key())).map(|work| format!("\n{}", work.bibtex())).collect();
    // BibTeX stops at a document that cites nothing.
    let references =
        if entries.is_empty() { "" } else { "\\clearpage\n\\bibliographystyle{abbrv}\n\\bibliography{section}\n" };
    let main = format!("{}{references}\\end{{document}}\n", include_str!("../../../assets/templates/main.tex"));
    let lost = latex::warning(section.as_bytes()).map(|warning| format!("in section.tex, {warning}"));
    Ok(lost.into_iter().chain(files::write(out, [section, entries, main])?).collect())
}
