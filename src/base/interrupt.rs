//! Lets long work deep inside a step (a linesearch, a script, a projection) notice that it should end.
//! Such work can also report how far it has come.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::{Halt, lock};

/// A flag that one thread raises and others watch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    is_raised: AtomicBool,
    report: Mutex<String>,
}

impl Cancel {
    pub fn raise(&self) {
        self.0.is_raised.store(true, Ordering::Relaxed);
    }

    /// Whether the two are one flag.
    #[cfg(feature = "gui")]
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn is_raised(&self) -> bool {
        self.0.is_raised.load(Ordering::Relaxed)
    }

    /// What the work that watches this flag has last said in [`report`].
    pub fn last_report(&self) -> String {
        lock(&self.0.report).clone()
    }
}

/// What ends the work of a thread.
#[derive(Clone, Default)]
pub struct Watch {
    cancel: Option<Cancel>,
    deadline: Option<Instant>,
    /// A further test of whether to stop, such as Python's check for Ctrl-C. Only the thread itself calls it.
    should_end: Option<fn() -> bool>,
}

impl Watch {
    #[cfg(feature = "python")]
    pub fn of_this_thread() -> Self {
        WATCH.with_borrow(Self::clone)
    }

    pub fn is_due(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_raised)
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}

thread_local!(static WATCH: RefCell<Watch> = RefCell::default());

fn with_watch<T>(change: impl FnOnce(&mut Watch), work: impl FnOnce() -> T) -> T {
    let outer = WATCH.with_borrow(Watch::clone);
    WATCH.with_borrow_mut(change);
    scopeguard::defer!(WATCH.set(outer));
    work()
}

/// Runs `work` so that [`check`] fails once `cancel` is raised.
pub fn watching<T>(cancel: &Cancel, work: impl FnOnce() -> T) -> T {
    with_watch(|watch| watch.cancel = Some(cancel.clone()), work)
}

/// Runs `work` so that [`check`] fails once `deadline` has passed.
pub fn until<T>(deadline: Option<Instant>, work: impl FnOnce() -> T) -> T {
    with_watch(|watch| watch.deadline = deadline, work)
}

/// Runs `work` so that [`check`] fails whenever `should_end` says so.
#[cfg(feature = "python")]
pub fn asking<T>(should_end: fn() -> bool, work: impl FnOnce() -> T) -> T {
    with_watch(|watch| watch.should_end = Some(should_end), work)
}

/// The flag that this thread's work is ended by, for threads that help it.
#[cfg(feature = "gui")]
pub fn current() -> Cancel {
    WATCH.with_borrow(|watch| watch.cancel.clone().unwrap_or_default())
}

/// Tells whoever waits for this thread's work how far it has come.
pub fn report(progress: String) {
    WATCH.with_borrow(|watch| watch.cancel.as_ref().map(|cancel| *lock(&cancel.0.report) = progress));
}

pub fn is_cancelled() -> bool {
    WATCH.with_borrow(|watch| watch.cancel.as_ref().is_some_and(Cancel::is_raised))
}

pub fn check() -> Result<(), Halt> {
    let (is_due, should_end) = WATCH.with_borrow(|watch| (watch.is_due(), watch.should_end));
    if is_due || should_end.is_some_and(|should_end| should_end()) { Err(Halt::Interrupted) } else { Ok(()) }
}
