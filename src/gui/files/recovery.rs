//! Unsaved work is kept on disk while it is unsaved, so that it survives a crash.
//!
//! Each window holds a lock beside its file. A file whose lock is free was left by a window that is gone.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::base::{Result, atomic, panics};
use crate::gui::document::Document;
use crate::gui::script_editor::ScriptEditor;
use crate::preset::{Origin, builtin};

const PREFIX: &str = "unsaved-";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unsaved {
    version: u32,
    pub name: String,
    folder: PathBuf,
    path: Option<PathBuf>,
    text: String,
    /// What `path` held, so that a change by another program can be noticed. Not every stored file has it.
    #[serde(default)]
    saved: Option<String>,
    pub script: Option<ScriptEditor>,
}

impl Unsaved {
    pub fn of(document: &Document, script: Option<&ScriptEditor>) -> Option<Self> {
        let script = script.filter(|script| script.is_unsaved()).cloned();
        let absolute = |path: &PathBuf| std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.clone());
        (document.is_unsaved() || script.is_some()).then(|| Self {
            version: 1,
            name: document.origin.name.clone(),
            folder: absolute(&document.origin.folder),
            path: document.path.as_ref().map(absolute),
            text: document.text().to_owned(),
            saved: document.path.as_ref().and(document.saved.clone()),
            script,
        })
    }

    pub fn document(&self) -> Document {
        let origin = Origin { name: self.name.clone(), folder: self.folder.clone() };
        let mut document = Document::new(self.text.clone(), origin, self.path.clone());
        document.saved.clone_from(&self.saved);
        document.builtin = builtin::find(&self.name);
        document
    }
}

/// Work that a window left behind. It stays on disk until it is removed.
pub struct Orphan {
    pub unsaved: Unsaved,
    file: PathBuf,
    _lock: File,
}

fn lock(file: &Path) -> Option<File> {
    File::create(file.with_extension("lock")).ok().filter(|lock| lock.try_lock().is_ok())
}

fn remove(file: &Path) {
    // One that stays is offered again, which does no harm.
    [file, &file.with_extension("lock")].into_iter().for_each(|file| drop(fs::remove_file(file)));
}

impl Orphan {
    pub fn find(home: &Path) -> Option<Self> {
        let entries =
            fs::read_dir(home).ok()?.flatten().filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX));
        entries.map(|entry| entry.path()).filter(|file| file.extension().is_some_and(|end| end == "ron")).find_map(
            |file| {
                Some(Self { _lock: lock(&file)?, unsaved: ron::from_str(&fs::read_to_string(&file).ok()?).ok()?, file })
            },
        )
    }

    pub fn remove(self) {
        remove(&self.file);
    }
}

/// The present state, and the orphan that it replaces.
type Message = (Option<Unsaved>, Option<Orphan>);

/// Writes in the background. Dropping it waits for the last write.
pub struct Recovery {
    kept: Option<Unsaved>,
    writer: Option<(Sender<Message>, JoinHandle<()>)>,
}

impl Recovery {
    pub fn new(home: PathBuf, report: impl Fn(crate::Error) + Send + 'static) -> Self {
        let stamp = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let file = home.join(format!("{PREFIX}{stamp}-{}.ron", std::process::id()));
        let (sender, states) = mpsc::channel::<Message>();
        let writer = std::thread::spawn(move || {
            let mut held = None;
            while let Ok(first) = states.recv() {
                let (mut latest, orphans): (Vec<_>, Vec<_>) = [first].into_iter().chain(states.try_iter()).unzip();
                let mut write = |unsaved: &Unsaved| -> Result<()> {
                    atomic::create_folder(&home)?;
                    held = held.take().or_else(|| lock(&file));
                    let text = ron::to_string(unsaved).map_err(|cause| crate::Error::cannot_write(&file, cause))?;
                    atomic::write(&file, text.as_bytes())
                };
                match latest.pop().flatten().as_ref().map(|unsaved| panics::contained(|| write(unsaved)).flatten()) {
                    Some(Ok(())) => orphans.into_iter().flatten().for_each(Orphan::remove),
                    Some(Err(error)) => report(error),
                    None => drop(held.take().map(|_| remove(&file))),
                }
            }
        });
        Self { kept: None, writer: Some((sender, writer)) }
    }

    /// `replaced` is removed once `unsaved` is safe.
    pub fn keep(&mut self, unsaved: Option<Unsaved>, replaced: Option<Orphan>) {
        if let Some((sender, _)) = self.writer.as_ref().filter(|_| unsaved != self.kept || replaced.is_some()) {
            self.kept.clone_from(&unsaved);
            sender.send((unsaved, replaced)).ok();
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        if let Some((sender, writer)) = self.writer.take() {
            drop(sender);
            writer.join().ok();
        }
    }
}
