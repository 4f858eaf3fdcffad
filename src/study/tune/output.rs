//! What a tuning gives: the preset with its new values, every trial, and a table of before and after.

use std::path::Path;

use super::score::TrialResult;
use super::space::Dimension;
use super::{Journal, Tuned, Tuning};
use crate::base::atomic::Staged;
use crate::base::text::{counted, exact};
use crate::base::{Error, Result, atomic};
use crate::preset::{Axis, Preset};
use crate::results::csv_files::add_column;
use crate::results::table::{Cell, Table, TableFormat};
use crate::schema::edit::{Change, Place};
use crate::schema::{Node, quoted};

const PRESET: &str = "tuned.ron";
const TRIALS: &str = "tuning.csv";

fn table_name(format: TableFormat) -> String {
    format!("before-after.{}", format.extension())
}

/// Makes `folder` ready for a tuning. Files of these names are its own only where a tuning has left its journal.
pub fn claim_folder(folder: &Path, resumes: bool) -> Result<Journal> {
    let names = [PRESET, TRIALS, Journal::NAME].map(str::to_owned).into_iter().chain(TableFormat::ALL.map(table_name));
    match names.map(|name| folder.join(name)).find(|path| path.exists()) {
        Some(path) if !Journal::is_in(folder) => Err(Error::foreign_file(&path)),
        _ => atomic::create_folder(folder).and_then(|()| Journal::open(folder, resumes)),
    }
}

impl Tuned {
    fn best_changes(&self) -> Vec<(&str, Node)> {
        let changes = self.space.changes(&self.trials[self.best].point).into_iter();
        changes.map(|(name, value)| (name, Node { value, span: 0..0 })).collect()
    }

    /// Its own notices, and one for each new value that lies at the end of its range.
    fn all_notices(&self) -> Vec<String> {
        let mut notices = self.notices.clone();
        for name in &self.space.without_range {
            notices.push(format!(
                "{name} has no range, so its values may lie outside your theory; add one, as in `in (0, 1)`"
            ));
        }
        for (dimension, &number) in self.space.dimensions.iter().zip(&self.trials[self.best].point) {
            if number.is_some_and(|number| dimension.ends_at(number)) {
                let value = dimension.words(number);
                notices.push(format!("{} = {value} is the end of the range that was searched", dimension.name));
            }
        }
        notices
    }

    /// The changed values in words, such as "mu 0.7 → 0.8".
    fn change_words(&self) -> String {
        let changed =
            self.space.dimensions.iter().zip(&self.trials[self.best].point).filter(|(_, number)| number.is_some());
        let words: Vec<String> = changed
            .map(|(dimension, &number)| {
                let before = if dimension.is_left_out { String::new() } else { dimension.words(None) + " → " };
                format!("{} {before}{}", dimension.name, dimension.words(number))
            })
            .collect();
        if words.is_empty() { "none".to_owned() } else { words.join(", ") }
    }
}

impl Tuning {
    /// The label of a method, the name of a parameter, and its new value, for each that changed.
    pub fn changes(&self) -> impl Iterator<Item = (&str, &str, Node)> {
        self.methods
            .iter()
            .flat_map(|tuned| tuned.best_changes().into_iter().map(|(name, node)| (&*tuned.label, name, node)))
    }

    /// A method's entry in the preset's `tuning`.
    fn record(&self, tuned: &Tuned) -> String {
        let mut fields = vec![format!("trials: {}", tuned.trials.len())];
        fields.extend((self.goal.cost != Axis::Evaluations).then(|| format!("cost: {:?}", self.goal.cost)));
        fields.extend(self.seeds.iter().map(|seeds| format!("seeds: [{}, {}]", seeds.start(), seeds.end())));
        let ranges: Vec<String> = tuned.space.dimensions.iter().map(Dimension::range).collect();
        let bounds = if self.options.leaves_theory {
            "none: it could leave its theory".to_owned()
        } else {
            tuned.space.bounds.join("; ")
        };
        let texts =
            [("ranges", ranges.join("; ")), ("bounds", bounds)].into_iter().filter(|(_, text)| !text.is_empty());
        fields.extend(texts.map(|(name, text)| format!("{name}: {}", quoted(&text))));
        format!("({})", fields.join(", "))
    }

    /// `preset` with the new values and the record of the search, for those of the methods that it has.
    pub fn applied_to(&self, preset: &Preset) -> Result<Preset> {
        let mut preset = preset.clone();
        for (label, name, value) in self.changes() {
            if let Some(method) = preset.place_in("methods", label) {
                preset =
                    preset.changed(&Place::of("methods").item(method).field(name), &Change::Set(value.to_string()))?;
            }
        }
        for tuned in self.methods.iter().filter(|tuned| !tuned.is_withdrawn) {
            if preset.place_in("methods", &tuned.label).is_some() {
                preset = preset.with_edits([preset.entry_edit("tuning", &tuned.label, &self.record(tuned))])?;
            }
        }
        Ok(preset)
    }

    pub fn notices(&self) -> Vec<String> {
        let of_methods = self
            .methods
            .iter()
            .flat_map(|tuned| tuned.all_notices().into_iter().map(|notice| format!("{}: {notice}", tuned.label)));
        self.goal.notice().into_iter().chain(of_methods).collect()
    }

    pub fn table(&self) -> Table {
        let has_unseen = self.methods.iter().any(|tuned| tuned.unseen.is_some());
        let mut header = vec!["method", "before", "after", "gain"];
        header.extend(["unseen: before", "after", "gain"].into_iter().filter(|_| has_unseen));
        header.extend(["trials", "changes"]);
        let row = |tuned: &Tuned| {
            let mut row = vec![Cell::text(&tuned.label)];
            row.extend(self.pair([0, tuned.best].map(|trial| &tuned.trials[trial].outcome)));
            row.extend(tuned.unseen.iter().flat_map(|outcomes| self.pair(outcomes.each_ref())));
            row.extend([Cell::count(tuned.trials.len() as f64), Cell::text(tuned.change_words())]);
            row
        };
        let theory = if self.options.leaves_theory { "also outside the theory" } else { "within the theory" };
        let unseen = if has_unseen { " Unseen are further seeds, which the search did not use." } else { "" };
        let has_missed = |tuned: &Tuned| {
            tuned.unseen.iter().flatten().chain([&tuned.trials[0].outcome]).any(|outcome| outcome.missed() > 0)
        };
        let missed = if self.methods.iter().any(has_missed) {
            format!(" Runs that missed it are given by the {} at which they ended.", self.goal.yardstick_words())
        } else {
            String::new()
        };
        let caption = format!(
            "The {} to the stopping rule, as a geometric mean over the instances.{missed} Each of these had up to {}, \
             {theory}.{unseen}",
            self.goal.cost.label(),
            counted(self.options.budget, "trial"),
        );
        Table {
            grouping: None,
            key_columns: 0,
            caption,
            header: header.into_iter().map(str::to_owned).collect(),
            rows: self.methods.iter().map(row).collect(),
        }
    }

    /// Before, after, and the gain where both arrived everywhere.
    fn pair(&self, outcomes: [&TrialResult; 2]) -> [Cell; 3] {
        let [before, after] = outcomes.map(|outcome| Cell {
            text: self.goal.words(outcome),
            number: outcome.cost().filter(|_| outcome.missed() == 0),
            is_best: false,
        });
        let gain = before
            .number
            .zip(after.number)
            .map_or_else(Cell::default, |(before, after)| Cell::number(before / after, 3));
        [before, after, gain]
    }

    /// A row for each trial, with a column for each parameter of any method.
    pub fn trials(&self) -> Table {
        let mut header =
            ["method", "trial", "outcome", "runs", "arrived", "cost", "reached"].map(str::to_owned).to_vec();
        let mut names: Vec<&str> = Vec::new();
        for dimension in self.methods.iter().flat_map(|tuned| &tuned.space.dimensions) {
            names.extend((!names.contains(&&*dimension.name)).then_some(&*dimension.name));
        }
        names.iter().for_each(|name| add_column(&mut header, name, "_parameter"));
        let rows = self
            .methods
            .iter()
            .flat_map(|tuned| (0..tuned.trials.len()).map(|trial| self.trial_row(tuned, trial, &names)));
        Table { grouping: None, key_columns: 0, caption: String::new(), header, rows: rows.collect() }
    }

    fn trial_row(&self, tuned: &Tuned, trial: usize, names: &[&str]) -> Vec<Cell> {
        let outcome = &tuned.trials[trial].outcome;
        let ending = if outcome.is_cut_short { "cut_short" } else { "finished" };
        let verdict = if trial == tuned.best { "best" } else { ending };
        let number =
            |value: Option<f64>| Cell { text: value.map(exact).unwrap_or_default(), number: value, is_best: false };
        let whole = Some(outcome).filter(|outcome| !outcome.is_cut_short);
        let mut row = vec![Cell::text(&tuned.label), Cell::count(trial as f64 + 1.0), Cell::text(verdict)];
        row.extend(
            [outcome.attempts.len(), outcome.attempts.len() - outcome.missed()].map(|count| Cell::count(count as f64)),
        );
        row.extend(
            [whole.and_then(TrialResult::cost), whole.and_then(|outcome| self.goal.distance(outcome))].map(number),
        );
        let value = |name: &&str| {
            let mut pairs = tuned.space.dimensions.iter().zip(&tuned.trials[trial].point);
            let words = pairs
                .find(|(dimension, _)| dimension.name == *name)
                .map(|(dimension, &number)| dimension.words(number));
            let text = words.unwrap_or_default();
            Cell { number: text.parse().ok(), text, is_best: false }
        };
        row.extend(names.iter().map(value));
        row
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        let table = self.table();
        let mut texts = TableFormat::ALL.map(|format| (table_name(format), table.write(format))).to_vec();
        texts.push((TRIALS.to_owned(), self.trials().write(TableFormat::Csv)));
        texts.push((PRESET.to_owned(), self.applied_to(&self.preset)?.text_in(folder)));
        let stage =
            |(name, text): &(String, String)| Staged::with_bytes(&folder.join(name), text.as_bytes())?.flushed();
        atomic::commit_all(texts.iter().map(stage).collect::<Result<Vec<_>>>()?)
    }
}
