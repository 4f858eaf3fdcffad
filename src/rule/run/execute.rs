//! Carries out operations.

use super::passes::{self, Combination};
use super::vectors::Vectors;
use crate::base::Halt;
use crate::formula::Op;
use crate::linalg::{combine, distance, greater, is_finite, lesser, norm, sum};
use crate::problem::Oracle;
use crate::rule::graph::{Map, Reduction};
use crate::rule::numbers::{apply, is_odd, ratio};
use crate::rule::operation::{Asking, Buffer, Cell, Operation, Penalty, Place, Search, UNSET};
use crate::rule::program::Program;
use crate::rule::searching::{LARGEST_STEP, Probe, Trials};

/// Why a stage ended early.
pub enum Stop {
    Halt(Halt),
    /// The rule's message of this number applies. A `watch` passes over that, so it must not cost an allocation.
    Complaint(u32),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// The numbers of a running rule. They are kept apart from the rest, so that the compiler sees that nothing moves them.
pub struct Cells<'a>(pub &'a mut [f64]);

impl Cells<'_> {
    #[inline(always)]
    pub fn get(&self, cell: Cell) -> f64 {
        self.0[cell.0 as usize]
    }

    #[inline(always)]
    fn set(&mut self, cell: Cell, value: f64) {
        self.0[cell.0 as usize] = value;
    }
}

/// All else that changes as a rule runs.
pub struct State {
    pub vectors: Vectors,
    pub probe: Probe,
    pub is_primal_dual: bool,
    /// Those of the present search.
    pub trials: Trials,
    /// A value of the present trial was not finite.
    pub is_spoilt: bool,
}

impl State {
    #[inline(always)]
    pub fn run(
        &mut self,
        operations: &[Operation<Buffer>],
        cells: &mut Cells,
        oracle: &mut Oracle,
    ) -> Result<(), Stop> {
        use Operation::*;
        for operation in operations {
            match *operation {
                Add(out, a, b) => cells.set(out, cells.get(a) + cells.get(b)),
                Subtract(out, a, b) => cells.set(out, cells.get(a) - cells.get(b)),
                Multiply(out, a, b) => cells.set(out, cells.get(a) * cells.get(b)),
                Divide(out, a, b) => cells.set(out, ratio(cells.get(a), cells.get(b))),
                Min(out, a, b) => cells.set(out, lesser(cells.get(a), cells.get(b))),
                Arithmetic(out, op, a, b) => cells.set(out, apply(op, cells.get(a), cells.get(b))),
                Function(out, function, a) => cells.set(out, function(cells.get(a))),
                Compare(out, relation, a, b) => cells.set(out, relation.holds(cells.get(a), cells.get(b)).into()),
                Odd(out, a) => cells.set(out, is_odd(cells.get(a)).into()),
                Schedule(out, ref parameter, at) => cells.set(out, parameter.1.at(&parameter.0, cells.get(at))?),
                Copy(out, a) => cells.set(out, cells.get(a)),
                RequireNumber(cell, _) if cells.get(cell).to_bits() != UNSET => {}
                RequireNumber(_, complaint) => return Err(Stop::Complaint(complaint)),

                Combine(out, ref combination) => {
                    self.vectors.fill(out, |out, vectors| passes::combination(out, combination, cells.0, vectors));
                }
                Prox(out, penalty, ref point, step, complaint) => {
                    let step = step.map(|step| cells.get(step));
                    if step.is_some_and(|step| step < 0.0) {
                        return Err(Stop::Complaint(complaint));
                    }
                    self.vectors.fill(out, |out, vectors| prox(out, oracle, penalty, point, step, cells.0, vectors))?;
                }
                HalfSpace(out, ref parts, through) => self.vectors.fill(out, |out, vectors| {
                    passes::half_space(out, parts, vectors.get(through), cells.0, vectors);
                }),
                Image(out, map, of, asking) => self.vectors.fill(out, |out, vectors| match (map, asking) {
                    (Map::F, Asking::Strictly) => oracle.operator(vectors.get(of), out),
                    (Map::F, _) => oracle.trial(vectors.get(of), out),
                    (Map::Upper, _) => oracle.upper(vectors.get(of), out),
                    (Map::Gradient, _) => oracle.gradient(vectors.get(of), out),
                    (Map::K, _) => oracle.apply(vectors.get(of), out),
                    (Map::KTransposed, _) => oracle.apply_transposed(vectors.get(of), out),
                })?,
                ByComponent(out, op, a, b) => self.by_component(out, op, [a, b], cells.0),
                FunctionByComponent(out, function, a) => self.by_function(out, function, a),
                // Most rules take norms, so these are spared the call that the other reductions go through.
                Reduce(out, Reduction::Norm, of, _) => cells.set(out, norm(self.vectors.get(of))),
                Reduce(out, reduction, of, asking) => cells.set(out, self.reduced(reduction, of, asking, oracle)?),
                Distance(out, a, b) => cells.set(out, distance(self.vectors.get(a), self.vectors.get(b))),
                Dot(out, ref factors) => cells.set(out, passes::dot(factors, cells.0, &self.vectors)),
                Same(out, a, b) => cells.set(out, passes::are_equal(self.vectors.get(a), self.vectors.get(b)).into()),
                Operation::Probe(near, slope, size, start) => {
                    cells.set(slope, self.probe(near, cells.get(size), start, oracle)?);
                }
                Swap(a, b) => self.vectors.swap(a, b),

                BeginSearch(search) => self.begin_search(search, cells, oracle)?,
                RequireFinite(cell) => self.is_spoilt |= !cells.get(cell).is_finite(),
                RequireFiniteVector(vector, until) => {
                    self.is_spoilt |= cells.get(until) != 0.0 && !is_finite(self.vectors.get(vector));
                }
                EndTrial(out, until, trial) => {
                    let passes = !std::mem::take(&mut self.is_spoilt) && cells.get(until) != 0.0;
                    cells.set(out, passes.into());
                    if !passes {
                        self.trials.advance(oracle)?;
                        cells.set(trial, self.trials.value);
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn reduced(&mut self, reduction: Reduction, of: Buffer, asking: Asking, oracle: &mut Oracle) -> Result<f64, Halt> {
        if let (Reduction::Objective, Some(known)) = (reduction, *self.vectors.objective(of)) {
            return Ok(known);
        }
        let vector = self.vectors.get(of);
        let value = match reduction {
            Reduction::Norm => norm(vector),
            Reduction::Sum => sum([vector], |[a]| a),
            Reduction::Least => vector.iter().copied().fold(f64::INFINITY, lesser),
            Reduction::Largest => vector.iter().copied().fold(f64::NEG_INFINITY, greater),
            Reduction::Objective if asking == Asking::Strictly => oracle.objective(vector)?,
            Reduction::Objective => oracle.trial_objective(vector)?,
            Reduction::Penalty if self.is_primal_dual => oracle.primal_penalty(vector)?,
            Reduction::Penalty => oracle.g.value(vector)?,
        };
        if reduction == Reduction::Objective && asking != Asking::Aside {
            *self.vectors.objective(of) = Some(value);
        }
        Ok(value)
    }

    #[inline(never)]
    fn by_component(&mut self, out: Buffer, op: Op, operands: [Place<Buffer>; 2], cells: &[f64]) {
        let number = |cell: Cell| cells[cell.0 as usize];
        self.vectors.fill(out, |out, vectors| match operands {
            [Place::Vector(a), Place::Vector(b)] => {
                combine(out, [vectors.get(a), vectors.get(b)], move |[a, b]| apply(op, a, b))
            }
            [Place::Vector(a), Place::Number(b)] => {
                let b = number(b);
                combine(out, [vectors.get(a)], move |[a]| apply(op, a, b));
            }
            [Place::Number(a), Place::Vector(b)] => {
                let a = number(a);
                combine(out, [vectors.get(b)], move |[b]| apply(op, a, b));
            }
            [Place::Number(_), Place::Number(_)] => unreachable!("two numbers make a number"),
        });
    }

    #[inline(never)]
    fn by_function(&mut self, out: Buffer, function: fn(f64) -> f64, a: Buffer) {
        self.vectors.fill(out, |out, vectors| combine(out, [vectors.get(a)], move |[a]| function(a)));
    }

    /// Sets the probe's point and its value of F, and gives the slope between that point and the start.
    #[inline(never)]
    fn probe(&mut self, near: [Buffer; 2], size: f64, start: [Buffer; 2], oracle: &mut Oracle) -> Result<f64, Halt> {
        self.vectors.fill(near[0], |point, vectors| {
            vectors.fill(near[1], |value, vectors| {
                self.probe.slope(oracle, size, start.map(|buffer| vectors.get(buffer)), [point, value])
            })
        })
    }

    #[inline(always)]
    fn begin_search(&mut self, search: Search, cells: &mut Cells, oracle: &mut Oracle) -> Result<(), Stop> {
        let factor = cells.get(search.factor);
        if factor <= 0.0 || factor == 1.0 || factor.is_nan() {
            return Err(Stop::Complaint(search.complaint));
        }
        // At a solution every trial passes, so the result must not grow without end.
        let ceiling = if cells.get(Program::IS_AT_REST) != 0.0 { cells.get(search.trial) } else { LARGEST_STEP };
        self.trials = Trials::begin(oracle, lesser(cells.get(search.first), ceiling), factor)?;
        cells.set(search.trial, self.trials.value);
        Ok(())
    }
}

/// Sets `out` to the proximal point at a combination. Without a step it is the projection.
#[inline]
fn prox(
    out: &mut [f64],
    oracle: &mut Oracle,
    penalty: Penalty,
    point: &Combination,
    step: Option<f64>,
    cells: &[f64],
    vectors: &Vectors,
) -> Result<(), Halt> {
    // Some g take x − λd and its prox in one pass.
    if (point.singles, point.differences) == (2, 0)
        && passes::factor(point, 0, cells) == 1.0
        && penalty != Penalty::Dual
    {
        let length = -passes::factor(point, 1, cells);
        if length > 0.0 && length.is_finite() && step.is_none_or(|step| step == length) {
            let [base, direction] = [0, 1].map(|input| vectors.get(point.inputs[input]));
            return match penalty {
                Penalty::Primal => oracle.primal_descend(out, base, length, direction),
                _ => oracle.descend(out, base, length, direction),
            };
        }
    }
    passes::combination(out, point, cells, vectors);
    match (penalty, step.unwrap_or(1.0)) {
        // The run then ends as diverged, or the trial fails.
        (_, step) if step.is_nan() => {
            out.fill(f64::NAN);
            Ok(())
        }
        (Penalty::Whole, step) => oracle.prox(out, step),
        (Penalty::Primal, step) => oracle.primal_prox(out, step),
        (Penalty::Dual, step) => oracle.dual_prox(out, step),
    }
}
