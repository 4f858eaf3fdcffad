//! From whatever a user opens or drops to an experiment that is ready to run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::dropped;
use crate::base::{Error, Result};
use crate::data;
use crate::gui::command::Source;
use crate::gui::document::Document;
use crate::gui::experiment::Ready;
use crate::preset::{Origin, Plan, Preset, builtin, project};
use crate::results::{Manifest, folder};
use crate::run::Problems;
use crate::run::session::Focus;
use crate::schema::Host;

/// A document whose text was read, and what came of setting it up.
pub struct Opened {
    pub document: Document,
    pub ready: Result<Ready>,
}

pub fn open(source: &Source, host: &Host, problems: &Problems) -> Result<Opened> {
    let document = match source {
        Source::New => {
            Document::new(include_str!("../../../assets/templates/new.ron").to_owned(), Origin::named("untitled"), None)
        }
        Source::Made(preset) => Document::new(preset.text.clone(), preset.origin.clone(), None),
        #[cfg(feature = "python")]
        Source::Lent(text) => Document::lent(text.clone()),
        Source::Path(path) if let Some(first) = first_example(path) => {
            return open(&Source::Path(first), host, problems);
        }
        Source::Path(path) if path.is_dir() => return stored(path, host),
        Source::Path(path) if path.ends_with(Manifest::NAME) => return stored(&Origin::file(path).folder, host),
        Source::Path(path) if !path.exists() => match builtin::find(&path.to_string_lossy()) {
            Some(builtin) => Document::builtin(builtin),
            None => return Err(Preset::find(path).err().unwrap_or_else(|| Error::input("there is no such file"))),
        },
        Source::Path(path) if Preset::is_in(path) => {
            Document::new(data::read_text(path)?, Origin::file(path), Some(path.clone()))
        }
        Source::Path(path) => dropped::document(path)?,
    };
    Ok(Opened::new(document, host, problems))
}

/// The first preset of a folder that holds no results.
fn first_example(folder: &Path) -> Option<PathBuf> {
    let first = project::examples_in(folder).ok()?.into_iter().find(|path| path.is_file());
    first.filter(|_| !folder.join(Manifest::NAME).exists())
}

impl Opened {
    pub fn new(document: Document, host: &Host, problems: &Problems) -> Self {
        let document = document.hosted_by(host);
        let ready = document.current().and_then(|preset| {
            let plan = Plan::new(preset)?;
            let wants_all =
                plan.figures.iter().any(|figure| !figure.kind.is_per_instance() && !figure.kind.is_of_methods_alone());
            Ready::to_solve(Arc::new(plan), Focus { wants_all, ..Focus::default() }, problems)
        });
        Self { document, ready }
    }
}

fn stored(folder: &Path, host: &Host) -> Result<Opened> {
    let results = Arc::new(folder::open(folder, host)?);
    let preset = &results.plan.preset;
    let mut document = Document::new(preset.text.clone(), preset.origin.clone(), None).hosted_by(host);
    document.builtin = builtin::ALL.iter().find(|builtin| folder.ends_with(builtin.name));
    Ok(Opened { document, ready: Ok(Ready::stored(results, Focus::default())) })
}
