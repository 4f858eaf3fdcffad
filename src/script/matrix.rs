//! A matrix as Lua sees it. Its transpose and its slices share the data, and products run at native speed.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use mlua::{Error, Lua, MetaMethod, Result, UserData, UserDataFields, UserDataMethods, Value};

use super::carried;
use super::vector::{Vector, places};
use crate::base::{Halt, lock};
use crate::operator::{self, Block, Linear, LinearMap};

#[derive(Clone)]
pub struct Matrix {
    /// All slices of one matrix move this about, so that slicing copies nothing.
    shared: Arc<Mutex<Block>>,
    rows: Range<usize>,
    columns: Range<usize>,
    is_transposed: bool,
    /// Is told the number of entries in each product, where products are counted.
    counter: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Matrix {
    pub fn new(map: LinearMap) -> Self {
        let (height, width) = map.shape();
        let shared = Arc::new(Mutex::new(Block::whole(map)));
        Self { shared, rows: 0..height, columns: 0..width, is_transposed: false, counter: None }
    }

    pub fn counted_by(self, counter: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { counter: Some(Arc::new(counter)), ..self }
    }

    fn block(&self) -> MutexGuard<'_, Block> {
        let mut block = lock(&self.shared);
        block.rows = self.rows.clone();
        block.columns = self.columns.clone();
        block
    }

    fn transposed(&self) -> Self {
        Self { is_transposed: !self.is_transposed, ..self.clone() }
    }

    fn height(&self) -> usize {
        if self.is_transposed { self.columns.len() } else { self.rows.len() }
    }

    fn width(&self) -> usize {
        if self.is_transposed { self.rows.len() } else { self.columns.len() }
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) -> std::result::Result<(), Halt> {
        if self.is_transposed { self.block().apply_transposed(x, out) } else { self.block().apply(x, out) }
    }

    fn times(&self, lua: &Lua, x: &[f64]) -> Result<Vector> {
        if x.len() != self.width() {
            let shape = format!("{}×{}", self.height(), self.width());
            return Err(Error::runtime(format!("a {shape} matrix cannot multiply a vector of {} components", x.len())));
        }
        if let Some(counter) = &self.counter {
            counter(self.height() as u64 * self.width() as u64);
        }
        Vector::new(lua, self.height(), |out| self.apply(x, out).map_err(carried))
    }

    /// The rows from `first` to `last`, counted from 1.
    fn rows(&self, first: &Value, last: &Value) -> Result<Self> {
        let chosen = places(first, last, self.height())?;
        let mut slice = self.clone();
        let kept: &mut Range<usize> = if self.is_transposed { &mut slice.columns } else { &mut slice.rows };
        *kept = kept.start + chosen.start..kept.start + chosen.end;
        Ok(slice)
    }

    fn row(&self, lua: &Lua, index: &Value) -> Result<Vector> {
        self.rows(index, index)?.transposed().times(lua, &[1.0])
    }

    fn norm(&self) -> Result<f64> {
        operator::spectral_norm(&(Box::new(self.block().clone()) as LinearMap)).map_err(carried)
    }
}

fn multiply(lua: &Lua, (left, right): (Value, Value)) -> Result<Vector> {
    let misuse = || Error::runtime("a matrix multiplies a vector, as in A * x or A.T * y");
    let matrix = left.as_userdata().and_then(|left| left.borrow::<Matrix>().ok()).ok_or_else(misuse)?;
    let is_vector = right.is_table() || right.as_userdata().is_some_and(|right| !right.is::<Matrix>());
    if !is_vector {
        return Err(misuse());
    }
    matrix.times(lua, &Vector::from_value(lua, right)?)
}

impl UserData for Matrix {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("T", |_, matrix| Ok(matrix.transposed()));
        fields.add_field_method_get("height", |_, matrix| Ok(matrix.height() as f64));
        fields.add_field_method_get("width", |_, matrix| Ok(matrix.width() as f64));
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_function(MetaMethod::Mul, multiply);
        methods.add_method("row", |lua, matrix, index: Value| matrix.row(lua, &index));
        methods.add_method("column", |lua, matrix, index: Value| matrix.transposed().row(lua, &index));
        methods.add_method("rows", |_, matrix, (first, last): (Value, Value)| matrix.rows(&first, &last));
        methods.add_method("columns", |_, matrix, (first, last): (Value, Value)| {
            Ok(matrix.transposed().rows(&first, &last)?.transposed())
        });
        methods.add_method("norm", |_, matrix, ()| matrix.norm());
        methods.add_meta_method(MetaMethod::Index, |_, _, key: Value| -> Result<()> {
            let parts = "T, height, width, row, column, rows, columns and norm";
            Err(Error::runtime(format!("a matrix has no `{}`; it has {parts}", key.to_string()?)))
        });
        methods.add_meta_method(MetaMethod::ToString, |_, matrix, ()| {
            Ok(format!("a {}×{} matrix", matrix.height(), matrix.width()))
        });
    }
}
