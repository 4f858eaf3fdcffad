//! A formula in `x[…]` and `i`, evaluated for a block of components per walk of its tree.

use std::sync::Arc;

use super::Mesh;
use super::tree::{Expr, Function, Op, Whole};
use crate::base::{Halt, Result, interrupt, limits};
use crate::linalg::{self, combine, update};

/// Small enough that a formula's intermediate values stay in the nearest cache.
const BLOCK: usize = 512;

enum Part {
    Number(f64),
    Index(usize),
    /// `x[index + offset]`, which needs no copy.
    Shifted(usize, isize),
    Component(Box<Part>),
    Call(Function, Box<Part>),
    Chain(Box<Part>, Vec<(Op, Part)>),
    /// A sum that uses no outer index is the same for all components, and has a slot to be kept in.
    Sum {
        depth: usize,
        term: Box<Part>,
        slot: Option<usize>,
    },
    /// The result of the [`Whole`] with this number.
    Whole(usize),
}

/// What is worked out once for all components.
#[derive(Default)]
struct Shared {
    /// How many sums have a slot.
    sums: usize,
    /// Each with its argument, which may use the earlier ones.
    wholes: Vec<(Whole, Part)>,
}

fn compile(formula: &Expr, shared: &mut Shared) -> Part {
    match formula {
        Expr::Number(value) => Part::Number(*value),
        Expr::Name(_) => Part::Number(f64::NAN),
        Expr::Index(depth) => Part::Index(*depth),
        Expr::Component(index) => shift(index).unwrap_or_else(|| Part::Component(Box::new(compile(index, shared)))),
        Expr::Call(function, argument) => Part::Call(*function, Box::new(compile(argument, shared))),
        Expr::Chain(first, rest) => {
            let first = Box::new(compile(first, shared));
            Part::Chain(first, rest.iter().map(|(op, operand)| (*op, compile(operand, shared))).collect())
        }
        Expr::Sum { depth, term } => {
            let is_closed = !term.uses_index_below(*depth);
            let slot = is_closed.then_some(shared.sums);
            shared.sums += usize::from(is_closed);
            Part::Sum { depth: *depth, term: Box::new(compile(term, shared)), slot }
        }
        Expr::Whole(whole, argument) => {
            let argument = compile(argument, shared);
            shared.wholes.push((*whole, argument));
            Part::Whole(shared.wholes.len() - 1)
        }
    }
}

fn shift(index: &Expr) -> Option<Part> {
    let (depth, offset) = match index {
        Expr::Index(depth) => (*depth, 0.0),
        Expr::Chain(first, rest) => match (&**first, &rest[..]) {
            (Expr::Index(depth), [(Op::Add, Expr::Number(offset))]) => (*depth, *offset),
            (Expr::Index(depth), [(Op::Subtract, Expr::Number(offset))]) => (*depth, -offset),
            _ => return None,
        },
        _ => return None,
    };
    (offset.fract() == 0.0 && offset.abs() < 1e9).then_some(Part::Shifted(depth, offset as isize))
}

/// The blocks of scratch that evaluating `part` needs besides its output.
fn height(part: &Part) -> usize {
    match part {
        Part::Number(_) | Part::Index(_) | Part::Shifted(..) | Part::Whole(_) => 0,
        Part::Component(inner) | Part::Call(_, inner) => height(inner),
        Part::Sum { term, .. } => 1 + height(term),
        Part::Chain(first, rest) => rest.iter().map(|(_, operand)| 1 + height(operand)).fold(height(first), usize::max),
    }
}

#[derive(Clone)]
pub struct Field {
    root: Arc<Part>,
    wholes: Arc<[(Whole, Part)]>,
    /// Where there is one, x comes as the vector that holds a function, and the formula sees the function's values.
    mesh: Option<Mesh>,
    /// Those values.
    values: Vec<f64>,
    /// The result of each whole: one number, or for `cumulative` one for each component.
    results: Vec<Vec<f64>>,
    /// Room for the argument of a whole.
    argument: Vec<f64>,
    scratch: Vec<f64>,
    sums: Vec<Option<f64>>,
}

impl Field {
    /// `formula` has its names bound, and `i` as index 0. x will have `size` components.
    pub fn new(formula: &Expr, size: usize, mesh: Option<Mesh>) -> Result<Self> {
        let mut shared = Shared::default();
        let root = compile(formula, &mut shared);
        let Shared { sums, wholes } = shared;
        let blocks = wholes.iter().map(|(_, argument)| height(argument)).fold(height(&root), usize::max);
        let cumulatives = wholes.iter().filter(|(whole, _)| *whole == Whole::Cumulative).count();
        Self::reserve(size * (cumulatives + usize::from(!wholes.is_empty()) + usize::from(mesh.is_some())))?;
        let room = |is_needed: bool| vec![0.0; if is_needed { size } else { 1 }];
        Ok(Self {
            root: Arc::new(root),
            mesh,
            values: room(mesh.is_some()),
            results: wholes.iter().map(|(whole, _)| room(*whole == Whole::Cumulative)).collect(),
            argument: room(!wholes.is_empty()),
            wholes: wholes.into(),
            scratch: vec![0.0; blocks * BLOCK],
            sums: vec![None; sums],
        })
    }

    /// How many numbers it holds.
    pub fn numbers(&self) -> usize {
        self.results.iter().chain([&self.values, &self.argument, &self.scratch]).map(Vec::len).sum()
    }

    /// Refuses formulas that hold so many numbers, if those do not fit.
    pub fn reserve(numbers: usize) -> Result<()> {
        // The problem has a copy, and so have a run's method, its metrics, and the solve for x*.
        limits::reserve(4.0 * numbers as f64, "the formula")
    }

    /// Sets `out` to the formula's values for the components from `first` (counted from 0) on.
    pub fn evaluate(&mut self, x: &[f64], first: usize, out: &mut [f64]) -> Result<(), Halt> {
        self.walk(x, first, out, false).map(drop)
    }

    /// Whether anything is infinite on the way to this component: a NaN after that is overflow, not a domain error.
    pub fn overflows(&mut self, x: &[f64], component: usize) -> Result<bool, Halt> {
        self.walk(x, component, &mut [0.0], true)
    }

    fn walk(&mut self, x: &[f64], first: usize, out: &mut [f64], watches: bool) -> Result<bool, Halt> {
        let Self { root, wholes, mesh, values, results, argument, scratch, sums } = self;
        let x = mesh.map_or(x, |mesh| {
            values.copy_from_slice(x);
            mesh.to_values(values);
            values
        });
        sums.fill(None);
        let mut overflowed = false;
        let mut fill = |part: &Part, first: usize, out: &mut [f64], results: &[Vec<f64>]| {
            let mut walk = Walk { x, results, indices: [0; limits::NESTING + 1], sums, watches, overflowed };
            for (block, out) in out.chunks_mut(BLOCK).enumerate() {
                walk.indices[0] = first + block * BLOCK;
                walk.value(part, 0, out, scratch)?.store(out);
            }
            overflowed = walk.overflowed;
            Ok::<(), Halt>(())
        };
        // Without a mesh each component has the weight 1.
        let mesh = mesh.unwrap_or(Mesh { interval: [0.0, x.len() as f64], nodes: x.len() });
        for (number, (whole, part)) in wholes.iter().enumerate() {
            fill(part, 0, argument, results)?;
            match whole {
                Whole::Norm => results[number][0] = mesh.scale() * linalg::norm(argument),
                Whole::Integral => results[number][0] = mesh.width() * linalg::sum([argument], |[value]| value),
                Whole::Cumulative => {
                    mesh.accumulate(argument.iter_mut());
                    std::mem::swap(&mut results[number], argument);
                }
            }
        }
        fill(root, first, out, results).map(|()| overflowed)
    }
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Same(f64),
    Borrowed(&'a [f64]),
    /// The values are in the buffer that was given for them.
    Stored,
}

impl Value<'_> {
    fn store(self, out: &mut [f64]) {
        match self {
            Self::Same(value) => out.fill(value),
            Self::Borrowed(values) => out.copy_from_slice(values),
            Self::Stored => {}
        }
    }
}

struct Walk<'a> {
    x: &'a [f64],
    results: &'a [Vec<f64>],
    /// Where each open index stands, from 0. The innermost stands at the start of its block.
    indices: [usize; limits::NESTING + 1],
    sums: &'a mut [Option<f64>],
    watches: bool,
    overflowed: bool,
}

impl<'a> Walk<'a> {
    fn read(&self, position: isize) -> f64 {
        self.x.get(position as usize).copied().unwrap_or(0.0)
    }

    fn look_up(&self, index: f64) -> f64 {
        if index.fract() == 0.0 { self.read((index - 1.0) as isize) } else { f64::NAN }
    }

    fn watch(&mut self, value: Value, out: &[f64]) {
        if self.watches {
            self.overflowed |= match value {
                Value::Same(value) => value.is_infinite(),
                Value::Borrowed(values) => !linalg::is_finite(values),
                Value::Stored => out.iter().any(|value| value.is_infinite()),
            };
        }
    }

    /// The values of `part` as the index of depth `running` goes through a block as long as `out`.
    fn value(&mut self, part: &Part, running: usize, out: &mut [f64], scratch: &mut [f64]) -> Result<Value<'a>, Halt> {
        let value = match part {
            Part::Number(value) => Value::Same(*value),
            Part::Index(depth) if *depth != running => Value::Same((self.indices[*depth] + 1) as f64),
            Part::Index(_) => {
                out.iter_mut().zip(self.indices[running] + 1..).for_each(|(out, index)| *out = index as f64);
                Value::Stored
            }
            Part::Shifted(depth, offset) => {
                let first = self.indices[*depth] as isize + offset;
                match self.x.get(first as usize..).and_then(|rest| rest.get(..out.len())) {
                    _ if *depth != running => Value::Same(self.read(first)),
                    Some(values) => Value::Borrowed(values),
                    None => {
                        out.iter_mut().zip(first..).for_each(|(out, position)| *out = self.read(position));
                        Value::Stored
                    }
                }
            }
            Part::Component(index) => {
                let index = self.value(index, running, out, scratch)?;
                map(index, out, |index| self.look_up(index))
            }
            Part::Call(function, argument) => {
                let argument = self.value(argument, running, out, scratch)?;
                match function.0 {
                    "-" => map(argument, out, |a| -a),
                    "abs" => map(argument, out, f64::abs),
                    "sqrt" => map(argument, out, f64::sqrt),
                    "exp" => map(argument, out, linalg::exp),
                    _ => map(argument, out, function.1),
                }
            }
            Part::Chain(first, rest) => {
                let mut left = self.value(first, running, out, scratch)?;
                for (op, operand) in rest {
                    let (buffer, deeper) = scratch.split_at_mut(BLOCK);
                    let buffer = &mut buffer[..out.len()];
                    let right = self.value(operand, running, buffer, deeper)?;
                    left = apply(*op, left, right, buffer, out);
                    self.watch(left, out);
                }
                left
            }
            Part::Whole(number) => match self.results[*number][..] {
                [only] => Value::Same(only),
                ref values if running == 0 => Value::Borrowed(&values[self.indices[0]..][..out.len()]),
                ref values => Value::Same(values[self.indices[0]]),
            },
            Part::Sum { depth, term, slot: Some(slot) } => {
                let total = self.sums[*slot].map_or_else(|| self.sum(*depth, term, scratch), Ok)?;
                Value::Same(*self.sums[*slot].insert(total))
            }
            Part::Sum { depth, term, slot: None } => {
                for out in out.iter_mut() {
                    *out = self.sum(*depth, term, scratch)?;
                    self.indices[running] += 1;
                }
                self.indices[running] -= out.len();
                Value::Stored
            }
        };
        self.watch(value, out);
        Ok(value)
    }

    fn sum(&mut self, depth: usize, term: &Part, scratch: &mut [f64]) -> Result<f64, Halt> {
        interrupt::check()?;
        let (buffer, deeper) = scratch.split_at_mut(BLOCK);
        let mut total = 0.0;
        for first in (0..self.x.len()).step_by(BLOCK) {
            let terms = &mut buffer[..BLOCK.min(self.x.len() - first)];
            self.indices[depth] = first;
            self.value(term, depth, terms, deeper)?.store(terms);
            total += linalg::sum([terms], |[term]| term);
        }
        Ok(total)
    }
}

fn map<'a>(argument: Value, out: &mut [f64], function: impl Fn(f64) -> f64 + Sync) -> Value<'a> {
    match argument {
        Value::Same(a) => return Value::Same(function(a)),
        Value::Borrowed(a) => combine(out, [a], move |[a]| function(a)),
        Value::Stored => update(out, [], move |a, []| function(a)),
    }
    Value::Stored
}

/// `left` is stored in `out` and `right` in `buffer`, where they are stored at all.
fn apply<'a>(op: Op, left: Value, right: Value, buffer: &[f64], out: &mut [f64]) -> Value<'a> {
    fn zip<'a>(
        left: Value,
        right: Value,
        buffer: &[f64],
        out: &mut [f64],
        op: impl Fn(f64, f64) -> f64 + Sync,
    ) -> Value<'a> {
        let right = match right {
            Value::Same(b) => return map(left, out, move |a| op(a, b)),
            Value::Borrowed(b) => b,
            Value::Stored => buffer,
        };
        match left {
            Value::Same(a) => combine(out, [right], move |[b]| op(a, b)),
            Value::Borrowed(left) => combine(out, [left, right], |[a, b]| op(a, b)),
            Value::Stored => update(out, [right], |a, [b]| op(a, b)),
        }
        Value::Stored
    }
    match (op, right) {
        (Op::Add, _) => zip(left, right, buffer, out, |a, b| a + b),
        (Op::Subtract, _) => zip(left, right, buffer, out, |a, b| a - b),
        (Op::Multiply, _) => zip(left, right, buffer, out, |a, b| a * b),
        (Op::Divide, _) => zip(left, right, buffer, out, |a, b| a / b),
        (Op::Power, Value::Same(2.0)) => map(left, out, |a| a * a),
        (Op::Power, Value::Same(3.0)) => map(left, out, |a| a * a * a),
        (Op::Power, Value::Same(4.0)) => map(left, out, |a| (a * a) * (a * a)),
        _ => zip(left, right, buffer, out, |a, b| op.apply(a, b)),
    }
}
