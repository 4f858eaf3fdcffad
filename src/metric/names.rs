//! The names of users' own metrics, and how any metric is stored.

use std::collections::BTreeSet;
use std::sync::Mutex;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Metric;
use crate::base::lock;

/// Each name is kept once and for good, which lets a [`Metric`] be copied like a number.
static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

/// Sets a stored own name apart from the built-in columns.
const OWN_PREFIX: &str = "own:";

impl Metric {
    /// The own metric of this name.
    pub(crate) fn named(name: &str) -> Self {
        let mut names = lock(&NAMES);
        let kept = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
        names.insert(kept);
        Self::Own(kept)
    }

    /// The built-in metric that has this column, or else the own one of this name.
    pub(crate) fn of_column(column: &str) -> Self {
        Self::BUILT_IN.iter().copied().find(|metric| metric.column() == column).unwrap_or_else(|| Self::named(column))
    }
}

/// A metric in a stored run. [`Metric`] is public, and its stored form is not to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stored(pub Metric);

impl Serialize for Stored {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let prefix = if self.0.is_own() { OWN_PREFIX } else { "" };
        serializer.serialize_str(&format!("{prefix}{}", self.0.column()))
    }
}

impl<'de> Deserialize<'de> for Stored {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Ok(Self(text.strip_prefix(OWN_PREFIX).map_or_else(|| Metric::of_column(&text), Metric::named)))
    }
}
