//! The window's dealings with files: opening, choosing paths, settings and recovery.

mod chooser;
mod dropped;
mod opening;
mod recovery;
mod settings;

pub use chooser::{Chooser, Purpose, may_have_dialogs};
pub use opening::{Opened, open};
pub use recovery::{Orphan, Recovery, Unsaved};
pub use settings::Settings;
