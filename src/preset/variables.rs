//! The variables of `cases` and `sweep`, and their combinations.
//!
//! Cases with names, and `starts`, each count as one more variable. Its value is the place of a name, and no formula
//! sees it.

use super::ranges;
use crate::base::text::{excerpt, grouped, suggestion};
use crate::base::{Error, Result, limits};
use crate::formula;
use crate::metric::Metric;
use crate::schema::{self, Args, Kind, Node};

/// Names that formulas or the CSV files use already, besides the metrics' columns and the functions.
const TAKEN: [&str; 17] = [
    "n",
    "L",
    "x",
    "i",
    "size",
    "problem",
    "method",
    "seed",
    "status",
    "iterations",
    "iteration",
    "f_evals",
    "prox_evals",
    "seconds",
    "index",
    "value",
    "stop_reason",
];

/// What may have names in a preset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Naming {
    Case,
    Start,
}

impl Naming {
    pub const ALL: [Self; 2] = [Self::Case, Self::Start];

    pub fn word(self) -> &'static str {
        ["case", "start"][self as usize]
    }

    /// A variable keeps its own name, and this column then takes a suffix.
    fn column(self, variables: &[String]) -> String {
        let mut column = self.word().to_owned();
        while variables.contains(&column) {
            column += "_name";
        }
        column
    }
}

#[derive(Debug)]
pub struct Variables {
    /// `case` if there is one, those of the cases, those of the sweep, and `start` if there is one.
    pub names: Vec<String>,
    cases: Vec<Vec<f64>>,
    sweeps: Vec<Vec<f64>>,
    /// The names of the cases, and those of the starts.
    labels: [Vec<String>; 2],
}

/// The values that a case gives `names`.
fn read_case(preset: &Args, case: &Node, names: &[String]) -> Result<Vec<f64>> {
    let find = |name: &String| case.entries().iter().find(|(key, _)| key.text() == Some(name)).map(|(_, value)| value);
    let values: Option<Vec<&Node>> = names.iter().map(find).collect();
    let values = values.filter(|values| values.len() == case.entries().len()).ok_or_else(|| {
        Error::input(format!("every case must set the same variables as the first: {}", names.join(", ")))
            .at(&case.span)
    })?;
    values.iter().zip(names).map(|(node, name)| preset.scope.number(node, Kind::NUMBER, name)).collect()
}

fn read_sweep(preset: &Args, node: &Node, name: &str) -> Result<Vec<f64>> {
    let values = ranges::values(preset, node, name)?;
    if values.is_empty() {
        return Err(Error::input(format!("the sweep of `{name}` has no values")).at(&node.span));
    }
    Ok(values)
}

impl Variables {
    pub fn read(preset: &Args) -> Result<Self> {
        let listed_cases: Vec<&Node> = preset.node.get("cases").into_iter().flat_map(Node::children).collect();
        let swept = preset.node.entries_of("sweep");
        let in_cases = listed_cases.first().map_or(&[][..], |case| case.entries());
        let mut names = Vec::new();
        for (key, _) in in_cases.iter().chain(swept) {
            names.push(check_name(key, &names)?);
        }
        let (of_cases, of_sweep) = names.split_at(in_cases.len());
        let mut cases =
            listed_cases.iter().map(|case| read_case(preset, case, of_cases)).collect::<Result<Vec<_>>>()?;
        cases.extend(cases.is_empty().then(Vec::new));
        let mut sweeps: Vec<Vec<f64>> = Vec::new();
        for ((_, node), name) in swept.iter().zip(of_sweep) {
            // A short range stands for a million values, so too many are refused before all are written out.
            if sweeps.iter().map(Vec::len).sum::<usize>() > limits::RUNS + swept.len() {
                check_runs(usize::MAX, preset)?;
            }
            sweeps.push(read_sweep(preset, node, name)?);
        }
        Self { names, cases, sweeps, labels: Default::default() }.with_labels(preset)
    }

    /// Adds the variables `case` and `start`, where the preset has names for them.
    fn with_labels(mut self, preset: &Args) -> Result<Self> {
        let labels = |field: &str| -> Vec<String> {
            preset.node.entries_of(field).iter().map(|(key, _)| key.text().unwrap_or_default().to_owned()).collect()
        };
        self.labels = ["cases", "starts"].map(labels);
        let [cases, starts] = self.labels.each_ref().map(Vec::len);
        if preset.has("starts") && preset.has("start") {
            return Err(preset.error("start", "`starts` takes the place of `start`; make this one of its entries"));
        }
        if cases > 0 {
            self.names.insert(0, Naming::Case.column(&self.names));
            self.cases.iter_mut().enumerate().for_each(|(place, case)| case.insert(0, place as f64));
        }
        if starts > 0 {
            self.names.push(Naming::Start.column(&self.names));
            self.sweeps.push((0..starts).map(|place| place as f64).collect());
        }
        Ok(self)
    }

    /// The place of the variable whose values are these names, if the preset has any.
    pub fn place_of(&self, naming: Naming) -> Option<usize> {
        let place = if naming == Naming::Case { 0 } else { self.names.len().checked_sub(1)? };
        (!self.labels[naming as usize].is_empty()).then_some(place)
    }

    pub fn naming(&self, place: usize) -> Option<Naming> {
        Naming::ALL.into_iter().find(|&naming| self.place_of(naming) == Some(place))
    }

    /// The names that are this variable's values. Most variables have none.
    pub fn labels(&self, place: usize) -> &[String] {
        self.naming(place).map_or(&[], |naming| &self.labels[naming as usize])
    }

    /// The name that a value of this variable stands for, if it has names.
    pub fn label(&self, place: usize, value: f64) -> Option<&str> {
        self.labels(place).get(value as usize).map(String::as_str)
    }

    /// Whether cases with names set this variable.
    pub fn is_of_named_case(&self, place: usize) -> bool {
        self.place_of(Naming::Case).is_some() && (1..self.cases[0].len()).contains(&place)
    }

    /// The entry of `starts` in a combination.
    pub fn start(&self, combination: usize) -> Option<usize> {
        combination.checked_rem(self.labels[Naming::Start as usize].len())
    }

    pub fn place(&self, name: &str) -> Result<usize> {
        self.names.iter().position(|known| known == name).ok_or_else(|| {
            let hint = suggestion(name, self.names.iter().map(String::as_str));
            Error::input(format!("`{}` is no variable of `sweep` or `cases`; {hint}", excerpt(name)))
        })
    }

    /// The values of a variable of the sweep.
    pub fn swept(&self, name: &str) -> &[f64] {
        let of_cases = self.cases.first().map_or(0, Vec::len);
        let place = self.names.iter().position(|known| known == name).and_then(|place| place.checked_sub(of_cases));
        place.and_then(|place| self.sweeps.get(place)).map_or(&[], Vec::as_slice)
    }

    /// The number of combinations of values. It saturates, since a sweep's product can be anything.
    pub fn combinations(&self) -> usize {
        self.sweeps.iter().fold(self.cases.len(), |count, values| count.saturating_mul(values.len()))
    }

    /// The values in a combination. The last variable changes fastest.
    pub fn values(&self, mut combination: usize) -> Vec<f64> {
        let mut swept = vec![0.0; self.sweeps.len()];
        for (value, choices) in swept.iter_mut().zip(&self.sweeps).rev() {
            *value = choices[combination % choices.len()];
            combination /= choices.len();
        }
        [&self.cases[combination][..], &swept].concat()
    }

    /// The variables that formulas see, with their values in a combination.
    pub fn bound(&self, combination: usize) -> schema::Variables {
        let all = self.names.iter().cloned().zip(self.values(combination)).enumerate();
        all.filter(|(place, _)| self.naming(*place).is_none()).map(|(_, variable)| variable).collect()
    }

    /// The places of the variables that the formulas in these values use.
    pub fn used_by<'a>(&self, values: impl IntoIterator<Item = (&'a Node, Kind)>) -> Vec<usize> {
        let mut is_used = vec![false; self.names.len()];
        for (node, kind) in values {
            schema::walk(node, kind, "", &mut |node, kind, _| {
                let formula = node.text().filter(|_| kind.is_formula()).and_then(|text| formula::parse(text).ok());
                for name in formula.iter().flat_map(|formula| formula.names()) {
                    self.names.iter().zip(&mut is_used).for_each(|(known, is_used)| *is_used |= known == name);
                }
            });
        }
        if let Some(case) = self.place_of(Naming::Case) {
            is_used[case] = (0..is_used.len()).any(|place| is_used[place] && self.is_of_named_case(place));
        }
        (0..is_used.len()).filter(|&place| is_used[place]).collect()
    }
}

/// Whether formulas or the result files use this name already.
pub fn is_taken(name: &str) -> bool {
    TAKEN.contains(&name) || formula::is_builtin(name) || Metric::STANDARD.iter().any(|metric| metric.column() == name)
}

fn check_name(key: &Node, earlier: &[String]) -> Result<String> {
    let name = key.text().unwrap_or_default();
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let cause = if !is_word {
        "a name is a letter followed by letters, digits or _"
    } else if is_taken(name) {
        "formulas or the result files use that name already"
    } else if earlier.iter().any(|known| known == name) {
        "`cases` sets it already"
    } else if earlier.len() >= 64 {
        "the limit is 64 variables"
    } else {
        return Ok(name.to_owned());
    };
    Err(Error::input(format!("a variable cannot be called `{}`: {cause}", excerpt(name))).at(&key.span))
}

pub fn check_runs(runs: usize, preset: &Args) -> Result<()> {
    if runs > limits::RUNS {
        let count = if runs == usize::MAX { "countless".to_owned() } else { grouped(runs as u64) };
        let blamed = ["sweep", "cases"].into_iter().find(|name| preset.has(name)).unwrap_or("repetitions");
        return Err(preset.error(blamed, format!("{count} runs are more than the limit of 10^6 in an experiment")));
    }
    Ok(())
}
