use super::{Family, Linear, LinearMap, OPERATOR, check_size, of_node};
use crate::base::{Error, Halt, Result};
use crate::linalg::{Stream, add_scaled, square};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Stack",
        "Matrices or operators, one above the other",
        &[Param::required(
            "parts",
            Kind::List(&OPERATOR),
            "[Identity(2), Difference(2)]",
            "each with the same columns",
        )],
    ),
    build,
};

fn build(args: &Args, stream: &mut Stream) -> Result<LinearMap> {
    let mut parts: Vec<LinearMap> = Vec::new();
    for node in args.get("parts").items() {
        let part = of_node(args, node, "parts", stream)?;
        if let Some(first) = parts.first().filter(|first| first.shape().1 != part.shape().1) {
            let message = format!("this part has {} columns, and the first has {}", part.shape().1, first.shape().1);
            return Err(Error::input(message).at(&node.span));
        }
        parts.push(part);
    }
    if parts.is_empty() {
        return Err(args.error("parts", "the stack is empty"));
    }
    check_size(parts.iter().map(|part| part.shape().0 as f64).sum(), parts[0].shape().1 as f64)?;
    Ok(Box::new(Stack::new(parts)))
}

#[derive(Clone)]
pub struct Stack {
    parts: Vec<LinearMap>,
    /// One part's share of Aᵀy.
    share: Vec<f64>,
}

impl Stack {
    pub fn new(parts: Vec<LinearMap>) -> Self {
        Self { share: vec![0.0; parts[0].shape().1], parts }
    }
}

impl Linear for Stack {
    fn shape(&self) -> (usize, usize) {
        (self.parts.iter().map(|part| part.shape().0).sum(), self.share.len())
    }

    fn apply(&mut self, x: &[f64], mut out: &mut [f64]) -> Result<(), Halt> {
        for part in &mut self.parts {
            part.apply(x, out.split_off_mut(..part.shape().0).unwrap_or_default())?;
        }
        Ok(())
    }

    fn apply_transposed(&mut self, mut y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        for (place, part) in self.parts.iter_mut().enumerate() {
            let rows = y.split_off(..part.shape().0).unwrap_or_default();
            if place == 0 {
                part.apply_transposed(rows, out)?;
            } else {
                part.apply_transposed(rows, &mut self.share)?;
                add_scaled(out, 1.0, &self.share);
            }
        }
        Ok(())
    }

    fn work(&self) -> usize {
        self.parts.iter().map(|part| part.work()).sum()
    }

    /// Each part with AᵀA = I adds 1 to every eigenvalue.
    fn known_norm(&self) -> Option<f64> {
        let (isometries, others): (Vec<_>, Vec<_>) = self.parts.iter().partition(|part| part.is_isometry());
        let of_others = match others[..] {
            [] => 0.0,
            [only] => only.known_norm()?,
            _ => return None,
        };
        Some((square(of_others) + isometries.len() as f64).sqrt())
    }
}
