//! The matrix that a problem is made of, for methods that work on its rows or columns.

use std::sync::Arc;

use super::Problem;
use crate::operator::LinearMap;

#[derive(Clone)]
pub struct OwnMatrix {
    pub map: LinearMap,
    /// The vector that goes with it, and the name by which a script reads that.
    pub vector: Option<(&'static str, Arc<Vec<f64>>)>,
    /// Whether one product with it makes a value of F. Otherwise that takes one with its transpose too.
    pub is_whole_operator: bool,
}

impl Problem {
    /// The M of F(x) = Mx + q, the samples of a regression, or else K.
    pub(crate) fn own_matrix(&self) -> Option<OwnMatrix> {
        let of_saddle =
            || Some(OwnMatrix { map: self.saddle.as_ref()?.map.clone(), vector: None, is_whole_operator: false });
        self.matrix.clone().or_else(of_saddle)
    }
}
