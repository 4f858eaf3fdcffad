//! A set of metrics.

use serde::{Deserialize, Serialize};

use super::Metric;
use super::names::Stored;
use crate::base::KeyText;

/// The built-in ones come in their declared order, and then the own ones as they were added.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredSet", into = "StoredSet")]
pub struct Metrics {
    /// A bit for each place in [`Metric::BUILT_IN`].
    built_in: u64,
    own: Vec<&'static str>,
}

impl KeyText for Metrics {
    fn key_text(&self) -> String {
        format!("Metrics {{ built_in: {}, own: {} }}", self.built_in, self.own.key_text())
    }
}

impl Metrics {
    /// The eight that have a column in every result file.
    pub fn standard() -> Self {
        Metric::STANDARD.iter().copied().collect()
    }

    pub fn has(&self, metric: Metric) -> bool {
        match metric.place() {
            Ok(place) => self.built_in & 1 << place != 0,
            Err(name) => self.own.contains(&name),
        }
    }

    pub fn insert(&mut self, metric: Metric) {
        match metric.place() {
            Ok(place) => self.built_in |= 1 << place,
            Err(name) if !self.own.contains(&name) => self.own.push(name),
            Err(_) => {}
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Metric> + Clone {
        let built_in = Metric::BUILT_IN.iter().copied().filter(|&metric| self.has(metric));
        built_in.chain(self.own.iter().copied().map(Metric::Own))
    }

    /// The metrics besides the standard eight.
    pub fn extras(&self) -> impl Iterator<Item = Metric> + Clone {
        self.iter().filter(|metric| !metric.is_standard())
    }

    pub fn filtered(&self, is_kept: impl Fn(Metric) -> bool) -> Self {
        self.iter().filter(|&metric| is_kept(metric)).collect()
    }
}

impl Extend<Metric> for Metrics {
    fn extend<I: IntoIterator<Item = Metric>>(&mut self, metrics: I) {
        metrics.into_iter().for_each(|metric| self.insert(metric));
    }
}

impl FromIterator<Metric> for Metrics {
    fn from_iter<I: IntoIterator<Item = Metric>>(metrics: I) -> Self {
        let mut set = Self::default();
        set.extend(metrics);
        set
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredSet {
    /// Version 1 of the results stored a bit for each of the standard eight.
    Bits(u8),
    Names(Vec<Stored>),
}

impl From<StoredSet> for Metrics {
    fn from(stored: StoredSet) -> Self {
        match stored {
            StoredSet::Bits(bits) => Self { built_in: bits.into(), own: Vec::new() },
            StoredSet::Names(names) => names.into_iter().map(|name| name.0).collect(),
        }
    }
}

impl From<Metrics> for StoredSet {
    fn from(metrics: Metrics) -> Self {
        Self::Names(metrics.iter().map(Stored).collect())
    }
}
