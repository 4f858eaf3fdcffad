//! Runs a compiled rule.
//!
//! [`Machine::iterate`] does an iteration, on the clock. `execute` carries out its operations, with the loops of `passes`
//! and the buffers of `vectors`. Afterwards, off the clock, [`Machine::observe`] works out what is reported, watched and
//! checked. That asks an oracle of its own, so it is not counted and cannot change the run.

mod checks;
mod execute;
mod passes;
mod vectors;

pub use checks::CheckResult;
use execute::{Cells, State, Stop};
use vectors::Vectors;

use super::Rule;
use super::graph::{Input, Space};
use super::operation::{Buffer, Cell, Place, Slot, UNSET};
use super::plan::{Exit, Plan, SegmentId};
use super::program::{Named, Program, Purpose, Stage};
use super::searching::{Probe, Trials};
use super::syntax::{Index, Name};
use crate::base::{Halt, Result, limits};
use crate::linalg::norm;
use crate::problem::{Oracle, Problem};

/// The vectors that a rule begins with, each as long as the problem's unknown.
pub struct Beginning<'a> {
    pub first: &'a [f64],
    pub previous: Option<&'a [f64]>,
    pub solution: Option<&'a [f64]>,
}

impl Beginning<'_> {
    /// The different vectors among a program's inputs, each with the slots that hold it. The first is x₁.
    fn vectors(&self, program: &Program) -> Vec<(&[f64], Vec<Slot>)> {
        let mut vectors = Vec::new();
        let previous = self.previous.filter(|&previous| previous != self.first);
        // Where x₀ equals x₁ they are one vector, so that one value of F serves both.
        let kinds: [(&[Input], _); 4] = [
            (if previous.is_some() { &[Input::First] } else { &[Input::First, Input::Previous] }, Some(self.first)),
            (&[Input::Previous], previous),
            (&[Input::Solution], Some(self.solution.unwrap_or_default())),
            (&[Input::Zero], Some(&[])),
        ];
        for (kinds, values) in kinds {
            for space in [Space::Primal, Space::Dual] {
                let is_it =
                    |(slot, kind): &&(Slot, Input)| kinds.contains(kind) && program.slots[slot.0 as usize] == space;
                let slots: Vec<Slot> = program.inputs.iter().filter(is_it).map(|input| input.0).collect();
                vectors.extend(values.filter(|_| !slots.is_empty()).map(|values| (values, slots)));
            }
        }
        vectors
    }
}

/// A name of a rule with its present value, as the window lists it.
#[derive(Clone, Debug)]
pub struct NamedValue {
    pub name: Name,
    /// The number, or the vector's norm.
    pub value: f64,
    /// A vector's first few components.
    pub components: Vec<f64>,
}

pub struct Machine {
    program: Program,
    plan: Plan,
    /// The segment that begins the next stage.
    position: SegmentId,
    cells: Vec<f64>,
    state: State,
    /// The oracle for what runs off the clock, if that asks for anything.
    oracle_aside: Option<Box<Oracle>>,
    /// The iterations that have been begun.
    iteration: u64,
    /// The slots of x⁺, w and v. Before the first iteration there are none, and neither after one that has failed.
    shown: Option<[Slot; 3]>,
    /// Those three with their y, where the problem's unknown is (x, y). Otherwise they are empty.
    joined: [Vec<f64>; 3],
    /// The step size of this iteration, once it has been reported.
    step: f64,
    pub residual: Option<f64>,
    /// x stood still while a y moved that the problem does not have.
    pub has_only_hidden_moved: bool,
    pub checks: Vec<CheckResult>,
    /// Whether each check says ≤.
    relations: Vec<bool>,
    /// Why something off the clock first failed.
    pub trouble: Option<Halt>,
}

impl Machine {
    pub fn new(rule: &Rule, program: Program, problem: &Problem, beginning: &Beginning) -> Result<Self> {
        let saddle = problem.saddle.as_deref().filter(|_| rule.is_primal_dual());
        let sizes = saddle.map_or([problem.size, 0], |saddle| [saddle.primal_size(), saddle.dual_size()]);
        let (values, inputs): (Vec<_>, Vec<_>) = beginning.vectors(&program).into_iter().unzip();
        let (plan, position) = Plan::new(&program, &inputs);
        let mut vectors = Vectors::new(sizes);
        limits::reserve(vectors.components(plan.buffers), "this rule")?;
        vectors.grow_to(plan.buffers);
        for (whole, slots) in values.into_iter().zip(inputs) {
            let buffer = plan.buffer(position, slots[0]).expect("the plan begins with the inputs");
            // A y that the unknown lacks begins at 0, as the buffer does.
            let part = whole.get(if buffer.space() == Space::Dual { sizes[0] } else { 0 }..).unwrap_or_default();
            vectors.fill(buffer, |out, _| out.iter_mut().zip(part).for_each(|(out, value)| *out = *value));
        }

        let probe = if program.has_probe { Probe::new(sizes[0]) } else { Probe::default() };
        let joined = if problem.size > sizes[0] { beginning.first.to_vec() } else { Vec::new() };
        Ok(Self {
            plan,
            position,
            cells: program.cells.clone(),
            state: State {
                vectors,
                probe,
                is_primal_dual: saddle.is_some(),
                trials: Trials::default(),
                is_spoilt: false,
            },
            oracle_aside: program.asks_aside.then(|| Box::new(Oracle::for_method(problem))),
            iteration: 0,
            shown: None,
            joined: [(); 3].map(|()| joined.clone()),
            step: f64::NAN,
            residual: None,
            has_only_hidden_moved: false,
            checks: rule.graph.checks.iter().map(|check| CheckResult::new(check.text.clone())).collect(),
            relations: rule.graph.checks.iter().map(|check| check.is_at_most).collect(),
            trouble: None,
            program,
        })
    }

    /// Does iteration `n`.
    #[inline]
    pub fn iterate(&mut self, oracle: &mut Oracle, n: u64) -> Result<(), Halt> {
        while let Some(next) = self.plan.segment(self.position).bypass {
            self.position = next;
        }
        if self.plan.is_overgrown() {
            self.position = self.plan.forget_all_but(&self.program, self.position);
        }
        (self.iteration, self.step, self.shown) = (n, f64::NAN, None);
        self.cells[Program::ITERATION.0 as usize] = n as f64;
        self.run_stage(oracle).map_err(|stop| match stop {
            Stop::Halt(halt) => halt,
            Stop::Complaint(number) => Halt::Failed(self.program.messages[number as usize].clone()),
        })?;
        let [now, next] = self.program.iterates[0];
        self.shown = Some([next, next, now]);
        Ok(())
    }

    /// Runs segments until the present stage is done. If it fails, the position stays at its beginning.
    fn run_stage(&mut self, oracle: &mut Oracle) -> Result<(), Stop> {
        let mut cells = Cells(&mut self.cells);
        let mut present = self.position;
        loop {
            let segment = self.plan.segment(present);
            self.state.run(&segment.operations, &mut cells, oracle)?;
            match segment.exit {
                Exit::Branch { condition, if_zero, .. } if cells.get(condition) == 0.0 => present = if_zero,
                Exit::Branch { otherwise, .. } => present = otherwise,
                Exit::End(next) => {
                    self.position = next;
                    return Ok(());
                }
                Exit::Fail(complaint) => return Err(Stop::Complaint(complaint)),
                Exit::Unplanned => {
                    self.plan.complete(&self.program, present);
                    let room = limits::reserve(self.state.vectors.components(self.plan.buffers), "this rule");
                    room.map_err(|error| Halt::Failed(error.message))?;
                    self.state.vectors.grow_to(self.plan.buffers);
                }
            }
        }
    }

    fn vector(&self, slot: Slot) -> Option<&[f64]> {
        let buffer = self.shown.and(self.plan.buffer(self.position, slot))?;
        Some(self.state.vectors.get(buffer))
    }

    /// The vector of a slot that an iteration sets. If that fails, the run ends with the iterate that it began with.
    fn point(&self, slot: Option<Slot>) -> &[f64] {
        slot.and_then(|slot| self.vector(slot)).unwrap_or_else(|| self.state.vectors.get(Buffer::ITERATE))
    }

    /// x⁺, w and v.
    pub fn shown_points(&self) -> [&[f64]; 3] {
        if self.joined[0].is_empty() {
            [0, 1, 2].map(|place| self.point(self.shown.map(|slots| slots[place])))
        } else {
            self.joined.each_ref().map(Vec::as_slice)
        }
    }

    /// Runs the asides that are left of this iteration, as long as they are `wanted`. `oracle` is never asked.
    fn run_asides(&mut self, oracle: &mut Oracle, wanted: impl Fn(Purpose) -> bool) -> Result<(), Halt> {
        while let Stage::Aside(number) = self.plan.segment(self.position).stage
            && let purpose = self.program.asides[number].purpose
            && wanted(purpose)
        {
            let mut own = self.oracle_aside.take();
            let outcome = self.run_stage(own.as_deref_mut().unwrap_or(oracle));
            self.oracle_aside = own;
            let has_result = outcome.is_ok();
            match outcome {
                Err(Stop::Halt(Halt::Interrupted)) => return Err(Halt::Interrupted),
                Err(Stop::Halt(halt)) => drop(self.trouble.get_or_insert(halt)),
                _ => {}
            }
            if !has_result {
                self.position = self.plan.segment(self.position).bypass.expect("an aside can be left out");
            }
            self.take_result(purpose, has_result);
        }
        Ok(())
    }

    fn take_result(&mut self, purpose: Purpose, has_result: bool) {
        let number = |cell: Cell| if has_result { self.cells[cell.0 as usize] } else { f64::NAN };
        match (purpose, self.shown.as_mut().filter(|_| has_result)) {
            (Purpose::Auxiliary(slot), Some(shown)) => shown[1] = slot,
            (Purpose::Base(slot), Some(shown)) => shown[2] = slot,
            (Purpose::Step(cell), _) => self.step = number(cell),
            (Purpose::Residual(cell), _) => self.residual = Some(number(cell)),
            (Purpose::Check { number: check, applies, sides }, _) if has_result && number(applies) != 0.0 => {
                self.checks[check].judge(self.iteration, sides.map(number), self.relations[check]);
            }
            _ => {}
        }
    }

    /// Works out the points of the last iteration, and gives its step size.
    pub fn report(&mut self, oracle: &mut Oracle) -> Result<f64, Halt> {
        self.run_asides(oracle, |purpose| {
            matches!(purpose, Purpose::Auxiliary(_) | Purpose::Base(_) | Purpose::Step(_))
        })?;
        if let (Some(shown), &[[x, x_next], [y, y_next]]) = (self.shown, &self.program.iterates[..]) {
            let mut joined = std::mem::take(&mut self.joined);
            if joined[0].is_empty() {
                self.has_only_hidden_moved =
                    self.vector(x) == self.vector(x_next) && self.vector(y) != self.vector(y_next);
            } else {
                for ((joined, x), y) in joined.iter_mut().zip(shown).zip([y_next, y_next, y]) {
                    joined.clear();
                    [x, y].iter().for_each(|&slot| joined.extend_from_slice(self.point(Some(slot))));
                }
            }
            self.joined = joined;
        }
        Ok(self.step)
    }

    /// Works out all that is reported, watched and checked of the last iteration, and gives its step size.
    pub fn observe(&mut self, oracle: &mut Oracle) -> Result<f64, Halt> {
        let step = self.report(oracle)?;
        self.run_asides(oracle, |_| true).map(|()| step)
    }

    /// A number, or the norm of a vector.
    fn size_of(&self, place: Place) -> Option<f64> {
        match place {
            Place::Number(cell) => {
                Some(self.cells[cell.0 as usize]).filter(|value| self.iteration > 0 && value.to_bits() != UNSET)
            }
            Place::Vector(slot) => self.vector(slot).map(norm),
        }
    }

    /// The value of this name at n, if the rule has such a name. A vector gives its norm, and a name without a value NaN.
    pub fn value_of(&self, word: &str) -> Option<f64> {
        let named = self.program.named.iter().find(|named| named.offset == 0 && named.word == word)?;
        Some(self.size_of(named.place).unwrap_or(f64::NAN))
    }

    /// Every name that has a value after the last iteration. If that has failed, only the numbers have one.
    pub fn named_values(&self) -> Vec<NamedValue> {
        const MOST_COMPONENTS: usize = 4;
        let described = |&Named { ref word, place, offset }: &Named| {
            Some(NamedValue {
                name: Name::new(word, Index::Running(offset)),
                value: self.size_of(place)?,
                components: match place {
                    Place::Vector(slot) => self.vector(slot)?.iter().take(MOST_COMPONENTS).copied().collect(),
                    Place::Number(_) => Vec::new(),
                },
            })
        };
        self.program.named.iter().filter_map(described).collect()
    }
}
