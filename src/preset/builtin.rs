//! The presets that are built into the program.

use super::{Origin, Preset};

pub struct Builtin {
    pub name: &'static str,
    pub text: &'static str,
}

/// The name that begins a paper's presets, and the paper's heading.
pub const PAPERS: [(&str, &str); 4] = [
    ("hieu2019", "Hieu, Cho and Xiao 2019"),
    ("malitsky2018", "Malitsky 2018"),
    ("inertial-tseng", "Inertial Tseng"),
    ("zhang2023", "Zhang and Chu 2023"),
];

macro_rules! builtins {
    ($($name:literal)*) => {
        &[$(Builtin { name: $name, text: include_str!(concat!("../../presets/", $name, ".ron")) }),*]
    };
}

pub static ALL: &[Builtin] = builtins! {
    "hieu2019-figure1" "hieu2019-figure2" "hieu2019-figure3" "hieu2019-figure4" "hieu2019-diminishing" "hieu2019-ratio"
    "malitsky2018-table1-chains" "malitsky2018-table1-budget" "malitsky2018-table2" "malitsky2018-table3"
    "malitsky2018-table4" "malitsky2018-figure1"
    "inertial-tseng-figure1" "inertial-tseng-figure2" "inertial-tseng-figure3" "inertial-tseng-figure4"
    "inertial-tseng-figure5" "inertial-tseng-figure6" "inertial-tseng-table1" "inertial-tseng-table2"
    "zhang2023-table1" "zhang2023-table2" "zhang2023-table3" "zhang2023-table4"
    "zhang2023-figure1" "zhang2023-figure2" "zhang2023-figure3" "zhang2023-figure4"
    "rotation" "matrix-game" "lasso" "kojima-shindo" "nash-cournot" "own-formula" "own-method"
    "seeds" "parameter-map" "benchmark"
};

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.name == name)
}

impl Builtin {
    pub fn preset(&self) -> Preset {
        Preset::parse(self.text.to_owned(), Origin::named(self.name)).expect("the tests check every built-in preset")
    }

    /// The heading that it is listed under.
    pub fn group(&self) -> &'static str {
        PAPERS
            .iter()
            .find(|(paper, _)| self.name.starts_with(paper))
            .map_or("Beyond the papers", |(_, heading)| heading)
    }
}
