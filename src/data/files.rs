//! The files of one experiment. Each is read once, so that saving it meanwhile cannot mix two versions into the runs.

use std::any::Any;
use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use sha2::{Digest, Sha256};

use super::account::Account;
use super::{Data, Request, bytes, packing};
use crate::base::{Error, Once, Result, lock};

/// Past so many bytes in all, files are copied to temporary ones, since their numbers are in memory already.
pub const MOST_IN_MEMORY: usize = 64 << 20;

/// Gives the bytes that a file had when it was first asked for. A clone shares them.
#[derive(Clone, Default)]
pub struct Files {
    slots: Arc<Mutex<HashMap<PathBuf, Slot>>>,
    bytes_in_memory: Arc<AtomicUsize>,
}

/// A file of up to so many bytes, such as a script, always stays in memory. A temporary copy would use up a handle.
const SMALL: usize = 1 << 20;

/// Each file has a slot of its own, so that reading a large one holds up no other.
type Slot = Arc<Once<Arc<Kept>>>;

struct Kept {
    /// SHA-256, in hexadecimal digits.
    hash: String,
    contents: Contents,
    /// See [`Files::made_from`].
    made: Once<Arc<dyn Any + Send + Sync>>,
}

enum Contents {
    InMemory(Vec<u8>),
    Aside(Mutex<File>),
    /// It is not the file that stored results were made from.
    Changed,
}

impl Kept {
    /// `in_memory` counts the bytes of all files that are held in memory.
    fn of(bytes: Vec<u8>, in_memory: &AtomicUsize) -> Self {
        let hash = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        let put_aside = || -> io::Result<File> {
            let mut copy = tempfile::tempfile()?;
            copy.write_all(&bytes).map(|()| copy)
        };
        let is_too_much = bytes.len() > SMALL && in_memory.load(Ordering::Relaxed) + bytes.len() > MOST_IN_MEMORY;
        // Where the temporary folder has no room, the memory must do.
        let contents = match is_too_much.then(put_aside) {
            Some(Ok(copy)) => Contents::Aside(Mutex::new(copy)),
            _ => {
                in_memory.fetch_add(bytes.len(), Ordering::Relaxed);
                Contents::InMemory(bytes)
            }
        };
        Self { hash, contents, made: Once::default() }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        match &self.contents {
            Contents::InMemory(bytes) => Ok(bytes.clone()),
            Contents::Aside(copy) => {
                let mut copy = lock(copy);
                copy.rewind().map_err(|cause| Error::system(format!("cannot read its temporary copy: {cause}")))?;
                bytes::expand(&mut *copy)
            }
            Contents::Changed => Err(Error::input("it has changed since these results were made")),
        }
    }
}

impl Files {
    fn kept(&self, path: &Path) -> Result<Arc<Kept>> {
        let slot = Arc::clone(lock(&self.slots).entry(path.to_owned()).or_default());
        let read = || bytes::read(path).map(|bytes| Arc::new(Kept::of(bytes, &self.bytes_in_memory)));
        slot.get(read).map_err(|error| error.within(path.display()))
    }

    /// What `parse` makes of a file's bytes. An error names the file.
    fn parsed<T>(&self, path: &Path, parse: impl FnOnce(Vec<u8>) -> Result<T>) -> Result<T> {
        self.kept(path)?.bytes().and_then(parse).map_err(|error| error.within(path.display()))
    }

    /// What `make` has made of a file's bytes, the first time that it succeeded. All callers must ask for one type.
    pub fn made_from<T: Any + Send + Sync>(
        &self,
        path: &Path,
        make: impl FnOnce(Vec<u8>) -> Result<T>,
    ) -> Result<Arc<T>> {
        let made = self.kept(path)?.made.get(|| Ok::<_, Error>(Arc::new(make(self.parsed(path, Ok)?)?) as _))?;
        Ok(made.downcast().expect("a file is made into one type only"))
    }

    /// The SHA-256 of a file.
    pub fn hash(&self, path: &Path) -> Result<String> {
        self.kept(path).map(|kept| kept.hash.clone())
    }

    /// Refuses a file's bytes from now on. Its hash becomes one that no file has, so nothing built from it is reused.
    pub fn mark_changed(&self, path: &Path) {
        self.replace(path, Kept { hash: "changed".to_owned(), contents: Contents::Changed, made: Once::default() });
    }

    /// Gives `text` in place of what the file holds, so that an edit can run before it is saved.
    #[cfg(feature = "gui")]
    pub fn substitute(&self, path: &Path, text: &str) {
        self.replace(path, Kept::of(text.into(), &self.bytes_in_memory));
    }

    fn replace(&self, path: &Path, kept: Kept) {
        lock(&self.slots).insert(path.to_owned(), Arc::new(Once::of(Arc::new(kept))));
    }

    pub fn data(&self, path: &Path, request: &Request) -> Result<Data> {
        self.parsed(path, |bytes| super::parse_file(path, bytes, request))
    }

    /// The text of a script.
    pub fn text(&self, path: &Path) -> Result<String> {
        self.parsed(path, bytes::decode_source)
    }

    /// The text of a data file, unpacked if need be.
    pub fn unpacked_text(&self, path: &Path) -> Result<String> {
        let unpack = |bytes| packing::unpack(bytes, &mut Request::default(), &mut Account::new());
        self.parsed(path, |bytes| unpack(bytes).and_then(bytes::decode_data))
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_set().entries(lock(&self.slots).keys()).finish()
    }
}
