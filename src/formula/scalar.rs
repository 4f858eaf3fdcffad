//! A formula's value as one number.

use super::Expr;

/// A parameter that may depend on the iteration number n, which is index 0 of its bound formula.
#[derive(Clone, Debug)]
pub struct Schedule(pub Expr);

impl Schedule {
    pub fn at(&self, n: f64) -> f64 {
        value(&self.0, n)
    }

    pub fn constant(&self) -> Option<f64> {
        if let Expr::Number(value) = self.0 { Some(value) } else { None }
    }
}

fn value(formula: &Expr, n: f64) -> f64 {
    match formula {
        Expr::Number(value) => *value,
        Expr::Index(_) => n,
        Expr::Call(function, argument) => function.1(value(argument, n)),
        Expr::Chain(first, rest) => rest.iter().fold(value(first, n), |a, (op, b)| op.apply(a, value(b, n))),
        Expr::Name(_) | Expr::Component(_) | Expr::Sum { .. } => f64::NAN,
    }
}
