//! The window's dealings with files: opening, choosing paths, settings and recovery.
//!
//! `opening` makes a document of whatever is opened, and `dropped` writes a preset around a data file. `chooser` asks for
//! a path, in the system's dialog or in a box. `settings` and `recovery` keep their files in the user's data folder.

mod chooser;
mod dropped;
mod opening;
mod recovery;
mod settings;

pub use chooser::{Chooser, Purpose, may_have_dialogs};
pub use opening::{Opened, open};
pub use recovery::{Orphan, Recovery, Unsaved};
pub use settings::{Left, Pinned, Settings};
