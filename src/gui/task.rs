//! Work off the interface thread.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::task::Poll;

use crate::base::interrupt::{self, Cancel};

/// Asks for a frame when it is done. Dropping it cancels it.
pub struct Task<T> {
    result: Receiver<T>,
    cancel: Cancel,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(context: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let ((sender, result), cancel, context) = (mpsc::channel(), Cancel::default(), context.clone());
        let watched = cancel.clone();
        std::thread::spawn(move || {
            if sender.send(interrupt::watching(&watched, work)).is_ok() {
                context.request_repaint();
            }
        });
        Self { result, cancel }
    }

    /// Ready without a value if it panicked.
    pub fn poll(&self) -> Poll<Option<T>> {
        match self.result.try_recv() {
            Err(TryRecvError::Empty) => Poll::Pending,
            done => Poll::Ready(done.ok()),
        }
    }

    /// Empties `slot` once its task is done.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let Poll::Ready(value) = slot.as_ref()?.poll() else { return None };
        *slot = None;
        value
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel.raise();
    }
}

/// A value that is made again in the background whenever its key changes. Meanwhile the last one is shown.
pub struct Derived<K, T> {
    key: Option<K>,
    task: Option<Task<T>>,
    value: Option<T>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, task: None, value: None }
    }
}

impl<K: PartialEq + Clone + Send + 'static, T: Send + 'static> Derived<K, T> {
    pub fn get(&mut self, context: &egui::Context, key: K, make: impl FnOnce(K) -> T + Send + 'static) -> Option<&T> {
        if let Some(value) = Task::finish(&mut self.task) {
            self.value = Some(value);
        }
        if self.task.is_none() && self.key.as_ref() != Some(&key) {
            self.key = Some(key.clone());
            self.task = Some(Task::spawn(context, move || make(key)));
        }
        self.value.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}
