//! The works that methods and problems cite. A `source` names one as "Popov 1980", and its full reference is here.

use std::fmt::{self, Display};

pub struct Work {
    /// How it is cited: its authors' surnames, and the year.
    pub citation: &'static str,
    authors: &'static str,
    title: &'static str,
    venue: &'static str,
}

/// Every work, by its citation.
pub fn works() -> impl Iterator<Item = Work> {
    let lines = include_str!("../../assets/bibliography.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| {
        let fields: Vec<&str> = line.split(" | ").collect();
        let [citation, authors, title, venue] = fields[..] else { panic!("the tests check the bibliography") };
        Work { citation, authors, title, venue }
    })
}

/// The works that `source` cites, in its order.
pub fn cited_in(source: &str) -> Vec<Work> {
    let mut cited: Vec<(usize, Work)> = works().filter_map(|work| Some((source.find(work.citation)?, work))).collect();
    cited.sort_by_key(|(place, _)| *place);
    cited.into_iter().map(|(_, work)| work).collect()
}

impl Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let year = self.citation.rsplit(' ').next().unwrap_or_default();
        write!(out, "{}. {}. {}, {year}.", self.authors, self.title, self.venue)
    }
}
