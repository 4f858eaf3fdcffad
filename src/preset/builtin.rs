//! The presets that are built into the program: those that `presets/index.txt` lists.

use super::{Origin, Preset};

pub struct Builtin {
    pub name: &'static str,
    pub text: &'static str,
    /// The name by which `reproduce` takes its paper, if it has one.
    pub paper: Option<&'static str>,
    /// The heading that it is listed under.
    pub group: &'static str,
}

pub static ALL: &[Builtin] = &include!(concat!(env!("OUT_DIR"), "/presets.rs"));

pub fn papers() -> Vec<&'static str> {
    let mut papers: Vec<&str> = ALL.iter().filter_map(|builtin| builtin.paper).collect();
    papers.dedup();
    papers
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.name == name)
}

impl Builtin {
    pub fn preset(&self) -> Preset {
        Preset::parse(self.text.to_owned(), Origin::named(self.name)).expect("the tests check every built-in preset")
    }
}
