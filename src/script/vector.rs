//! The vectors that pass between Lua and Rust.
//!
//! Lua holds a large one as it is, so its memory is reused, and counted, since Lua's collector cannot see it. Of a small
//! one Lua holds a copy.

use std::ops::{Deref, Range};
use std::sync::{Arc, Mutex};

use mlua::{Error, Lua, Result, Value};

use super::{carried, small};
use crate::base::{interrupt, limits, lock};

#[derive(Default)]
struct Stock {
    /// Buffers as long as x that no vector uses.
    spare: Vec<Vec<f64>>,
    /// The numbers in all vectors that exist.
    held: usize,
    /// When to collect next.
    threshold: usize,
}

#[derive(Clone)]
pub(super) struct Pool {
    size: usize,
    stock: Arc<Mutex<Stock>>,
}

impl Pool {
    pub fn new(size: usize) -> Self {
        Self { size, stock: Arc::default() }
    }

    fn with<T>(&self, change: impl FnOnce(&mut Stock) -> T) -> T {
        change(&mut lock(&self.stock))
    }

    /// The numbers that a script may hold: 256 MB, or 64 vectors of a large problem as far as memory goes.
    fn cap(&self) -> usize {
        (32 << 20).max((64 * self.size).min((limits::memory() / 16.0) as usize))
    }
}

struct Buffer {
    values: Vec<f64>,
    /// None for a small vector.
    pool: Option<Pool>,
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let Some(pool) = &self.pool else { return };
        let values = std::mem::take(&mut self.values);
        pool.with(|stock| {
            stock.held -= values.len();
            if values.len() == pool.size {
                stock.spare.push(values);
            }
        });
    }
}

/// A clone shares the components until one of the two is changed.
#[derive(Clone)]
pub struct Vector(Arc<Buffer>);

impl Deref for Vector {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0.values
    }
}

impl Vector {
    /// A new vector whose components `fill` sets.
    pub fn new(lua: &Lua, length: usize, fill: impl FnOnce(&mut [f64]) -> Result<()>) -> Result<Self> {
        interrupt::check().map_err(carried)?;
        let mut buffer = if length <= small::MOST {
            Buffer { values: vec![0.0; length], pool: None }
        } else {
            Self::pooled(lua, length)?
        };
        fill(&mut buffer.values)?;
        Ok(Self(Arc::new(buffer)))
    }

    fn pooled(lua: &Lua, length: usize) -> Result<Buffer> {
        let pool = lua.app_data_ref::<Pool>().map(|pool| pool.clone()).expect("every sandbox has a pool");
        if pool.with(|stock| stock.held.saturating_add(length) > stock.threshold) {
            // Collecting often keeps the few buffers in use in the cache.
            lua.gc_collect()?;
            let headroom = (4 * pool.size).max(lua.used_memory());
            pool.with(|stock| stock.threshold = pool.cap().min(stock.held + headroom.max(stock.held / 4)));
        }
        let spare = pool.with(|stock| {
            if stock.held.saturating_add(length) > pool.cap() {
                return Err(Error::runtime(format!(
                    "its vectors need more than their {} MB of memory",
                    pool.cap() >> 17
                )));
            }
            stock.held += length;
            Ok(if length == pool.size { stock.spare.pop() } else { None })
        })?;
        Ok(Buffer { values: spare.unwrap_or_else(|| vec![0.0; length]), pool: Some(pool) })
    }

    pub(super) fn computed(lua: &Lua, length: usize, fill: impl FnOnce(&mut [f64])) -> Result<Self> {
        Self::new(lua, length, |out| {
            fill(out);
            Ok(())
        })
    }

    pub fn copy_of(lua: &Lua, values: &[f64]) -> Result<Self> {
        Self::computed(lua, values.len(), |out| out.copy_from_slice(values))
    }

    pub(super) fn set(&mut self, lua: &Lua, index: &Value, value: f64) -> Result<()> {
        let place = place(index, self.len())?;
        if Arc::get_mut(&mut self.0).is_none() {
            *self = Self::copy_of(lua, self)?;
        }
        Arc::get_mut(&mut self.0).expect("a fresh copy is not shared").values[place] = value;
        Ok(())
    }

    pub(super) fn require_length_of(&self, other: &Self) -> Result<()> {
        if self.len() == other.len() {
            return Ok(());
        }
        Err(Error::runtime(format!("vectors of {} and {} components do not fit together", self.len(), other.len())))
    }
}

/// Where an index that counts from 1 lies among `length` things.
pub(super) fn place(index: &Value, length: usize) -> Result<usize> {
    let place = number(index).filter(|i| i.fract() == 0.0 && (1.0..=length as f64).contains(i));
    let outside =
        || Error::runtime(format!("the index {} is not in 1…{length}", index.to_string().unwrap_or_default()));
    place.map(|i| i as usize - 1).ok_or_else(outside)
}

/// The places of the indices from `first` to `last`, which count from 1.
pub(super) fn places(first: &Value, last: &Value, length: usize) -> Result<Range<usize>> {
    let places = place(first, length)?..place(last, length)? + 1;
    if places.is_empty() { Err(Error::runtime("a slice's last index comes before its first")) } else { Ok(places) }
}

pub(super) fn number(value: &Value) -> Option<f64> {
    match *value {
        Value::Integer(value) => Some(value as f64),
        Value::Number(value) => Some(value),
        _ => None,
    }
}
