//! The numbers of a rule that need no vector: its parameters, their ranges, and whatever is made of them.

use std::collections::HashMap;

use super::graph::{Constant, Graph, Id, Shape, Value};
use crate::base::text::short;
use crate::base::{Halt, Result};
use crate::formula::{FUNCTIONS, Op, Schedule};
use crate::schema::Interval;

/// What a preset gives a parameter. A flag is 0 or 1.
#[derive(Clone, Debug)]
pub struct Setting {
    pub schedule: Schedule,
    /// The values that make sense. A formula in n that leaves them ends the run.
    pub interval: Interval,
}

impl Setting {
    /// The value of the parameter `field` in iteration n.
    #[inline]
    pub fn at(&self, field: &str, n: f64) -> Result<f64, Halt> {
        let Self { schedule, interval } = self;
        let value = schedule.at(n);
        if interval.contains(value) {
            Ok(value)
        } else {
            Err(Halt::Failed(format!("`{field}` must be {interval}, but is {} at n = {n}", short(value, 10))))
        }
    }
}

/// Gives a number of the problem, or the reason why it has none.
pub type Constants<'a> = &'a dyn Fn(Constant) -> Result<f64>;

/// As the papers have it, a number over 0 is ∞, and so is 0/0.
#[inline(always)]
pub fn ratio(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 && !numerator.is_nan() {
        std::hint::cold_path();
        return f64::INFINITY;
    }
    numerator / denominator
}

#[inline(always)]
pub fn apply(op: Op, a: f64, b: f64) -> f64 {
    if op == Op::Divide { ratio(a, b) } else { op.apply(a, b) }
}

#[inline]
pub fn is_odd(number: f64) -> bool {
    number as i64 & 1 == 1 && number.fract() == 0.0
}

/// Works out such numbers. It asks for a constant only where a value needs it, since L may be costly or unknown.
pub struct Numbers<'a> {
    /// One for each parameter.
    pub settings: &'a [Option<Setting>],
    pub constants: Constants<'a>,
    /// n, where that is known.
    iteration: Option<f64>,
    known: HashMap<Id, Option<f64>>,
}

impl<'a> Numbers<'a> {
    pub fn new(settings: &'a [Option<Setting>], constants: Constants<'a>, iteration: Option<f64>) -> Self {
        Self { settings, constants, iteration, known: HashMap::new() }
    }

    /// None where the value depends on the run.
    pub fn value(&mut self, graph: &Graph, id: Id) -> Result<Option<f64>> {
        if let Some(&known) = self.known.get(&id) {
            return Ok(known);
        }
        let value = if matches!(graph[id].shape, Shape::Vector(_)) { None } else { self.work_out(graph, id)? };
        self.known.insert(id, value);
        Ok(value)
    }

    fn work_out(&mut self, graph: &Graph, id: Id) -> Result<Option<f64>> {
        Ok(match graph[id].value {
            Value::Number(bits) => Some(f64::from_bits(bits)),
            Value::Iteration => self.iteration,
            Value::Constant(constant) => Some((self.constants)(constant)?),
            Value::Has(parameter) => Some(self.settings[parameter].is_some().into()),
            Value::Given { parameter, at, default } => match (&self.settings[parameter], default) {
                (Some(Setting { schedule, .. }), _) => {
                    schedule.constant().or(self.value(graph, at)?.map(|n| schedule.at(n)))
                }
                (None, Some(default)) => self.value(graph, default)?,
                (None, None) => None,
            },
            Value::Arithmetic(op, a, b) => {
                self.value(graph, a)?.zip(self.value(graph, b)?).map(|(a, b)| apply(op, a, b))
            }
            Value::Compare(relation, a, b) => {
                self.value(graph, a)?.zip(self.value(graph, b)?).map(|(a, b)| relation.holds(a, b).into())
            }
            Value::Function(function, a) => self.value(graph, a)?.map(FUNCTIONS[function].1),
            Value::Odd(a) => self.value(graph, a)?.map(|a| is_odd(a).into()),
            Value::If { condition, then, otherwise } => match self.value(graph, condition)? {
                Some(condition) => self.value(graph, if condition != 0.0 { then } else { otherwise })?,
                None => None,
            },
            _ => None,
        })
    }
}
