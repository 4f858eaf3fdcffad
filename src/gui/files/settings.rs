//! What the window remembers between launches.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::{Error, Result, atomic};
use crate::gui::command::Tab;
use crate::gui::export::PageOptions;

const NAME: &str = "settings.ron";

/// A field that is missing takes its default, so older files open whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// None follows the system.
    pub is_dark: Option<bool>,
    pub zoom: f32,
    /// The seconds that a short run is spread over; none for full speed.
    pub pace: Option<f64>,
    pub recent: Vec<PathBuf>,
    /// The user has followed or hidden the hint that points to their own method.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_seen_hint: bool,
    /// How figures were last exported.
    #[serde(skip_serializing_if = "PageOptions::is_default")]
    pub page: PageOptions,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<Left>,
    /// The window's width and height.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<[f32; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kept: Vec<Pinned>,
}

/// Where the window was left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Left {
    /// A preset's file or built-in name, or a results folder.
    pub source: PathBuf,
    pub tab: Tab,
    pub instance: usize,
    pub wants_all: bool,
}

/// Results whose curves stay behind those of a preset.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pinned {
    /// The preset, as in [`Left`].
    pub source: PathBuf,
    pub name: String,
    pub folder: PathBuf,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: 1,
            is_dark: None,
            zoom: 1.0,
            pace: Some(3.0),
            recent: Vec::new(),
            has_seen_hint: false,
            page: PageOptions::default(),
            left: None,
            size: None,
            kept: Vec::new(),
        }
    }
}

impl Settings {
    pub fn read(home: &Path) -> Self {
        let read = std::fs::read_to_string(home.join(NAME)).ok().and_then(|text| ron::from_str::<Self>(&text).ok());
        read.filter(|settings| {
            (0.2..=5.0).contains(&settings.zoom)
                && settings.pace.is_none_or(|pace| pace > 0.0)
                && settings.page.is_sound()
        })
        .unwrap_or_default()
    }

    pub fn write(&self, home: &Path) -> Result<()> {
        atomic::create_folder(home)?;
        let path = home.join(NAME);
        let text = ron::ser::to_string_pretty(self, Default::default());
        atomic::write(&path, text.map_err(|cause| Error::cannot_write(&path, cause))?.as_bytes())
    }

    /// A path that is not UTF-8 cannot be written, so such curves are kept only until their preset is closed.
    pub fn pin(&mut self, pinned: Pinned) {
        if pinned.source.to_str().is_some() && pinned.folder.to_str().is_some() {
            self.kept.push(pinned);
        }
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if path.to_str().is_some() {
            self.recent.retain(|earlier| *earlier != path);
            self.recent.insert(0, path);
            self.recent.truncate(10);
        }
    }
}
