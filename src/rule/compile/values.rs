//! The instructions that compute one value. A value that is known by then takes none.

use super::Compiler;
use crate::base::Result;
use crate::formula::{FUNCTIONS, Op};
use crate::rule::fault::Fault;
use crate::rule::graph::{Id, Input, Map, Reduction, Shape, Space, Value};
use crate::rule::operation::{Asking, Cell, Combination, Operation, Penalty, Place, Slot};
use crate::rule::program::{Block, Instruction, Program};

impl Compiler<'_> {
    pub(super) fn number(&mut self, id: Id) -> Result<Cell> {
        let Place::Number(cell) = self.value(id)? else { unreachable!("the shapes have been checked") };
        Ok(cell)
    }

    pub(super) fn vector(&mut self, id: Id) -> Result<Slot> {
        let Place::Vector(slot) = self.value(id)? else { unreachable!("the shapes have been checked") };
        Ok(slot)
    }

    pub(super) fn note_use(&mut self, place: Place) {
        if let Place::Vector(slot) = place {
            self.last_use.insert(slot, self.line);
        }
    }

    /// Where a value is once the instructions so far have run.
    pub(super) fn value(&mut self, id: Id) -> Result<Place> {
        let place = match self.places.get(&id).filter(|_| self.known.contains(&id)) {
            Some(&place) => place,
            None => self.provide(id)?,
        };
        self.note_use(place);
        Ok(place)
    }

    fn provide(&mut self, id: Id) -> Result<Place> {
        let shape = self.graph[id].shape;
        let place = match self.graph[id].value {
            _ if let Some(constant) = self.numbers.value(&self.graph, id)? => Place::Number(self.cell(constant)),
            Value::Iteration => Place::Number(Program::ITERATION),
            Value::Start(_) => self.lasting[&id],
            Value::Input(input) => self.input(id, input)?,
            Value::Stored { sequence, offset, is_checked } => {
                self.stored(id, self.member(sequence, offset), is_checked)
            }
            Value::Given { parameter, default: Some(default), .. } if self.target.settings[parameter].is_none() => {
                self.value(default)?
            }
            Value::If { condition, then, otherwise }
                if let Some(condition) = self.numbers.value(&self.graph, condition)? =>
            {
                self.value(if condition != 0.0 { then } else { otherwise })?
            }
            Value::Probe { size, start } => self.probe(id, size, start)?,
            Value::Slope(probe) => self.value(probe).map(|_| self.lasting[&id])?,
            _ if matches!(shape, Shape::Vector(_)) => return self.provide_vector(id).map(Place::Vector),
            _ => {
                let place = self.place(shape);
                self.compute(id, place)?;
                place
            }
        };
        self.places.insert(id, place);
        self.known.insert(id);
        Ok(place)
    }

    /// A vector is computed once in an iteration, whichever branch or trial first needs it.
    fn provide_vector(&mut self, id: Id) -> Result<Slot> {
        let is_written = self.places.contains_key(&id);
        let outlasts_trials = self.search.is_some() && self.graph[id].search != self.search;
        let place = self.places.get(&id).copied().unwrap_or_else(|| self.place(self.graph[id].shape));
        let Place::Vector(slot) = place else { unreachable!("it is a vector") };
        self.made.extend((!is_written).then_some(slot));
        self.made_on_trial.extend((!is_written && self.is_on_trial(id)).then_some(slot));
        self.places.insert(id, place);
        if is_written || outlasts_trials {
            let (block, ()) = self.conditional(|compiler| compiler.compute(id, place))?;
            self.unless_set(slot, block);
        } else {
            self.compute(id, place)?;
        }
        self.known.insert(id);
        Ok(slot)
    }

    fn input(&mut self, id: Id, input: Input) -> Result<Place> {
        if input == Input::Solution {
            self.target.find_solution.map_or(Ok(()), |find| find())?;
        }
        if !self.lasting.contains_key(&id) {
            let Shape::Vector(space) = self.graph[id].shape else { unreachable!("an input is a vector") };
            let slot = self.slot(space);
            self.program.inputs.push((slot, input));
            self.lasting.insert(id, Place::Vector(slot));
        }
        Ok(self.lasting[&id])
    }

    fn stored(&mut self, id: Id, place: Place, is_checked: bool) -> Place {
        if is_checked {
            let span = &self.graph[id].span;
            let complaint = self.graph.complaints.iter().find(|complaint| complaint.span == *span).cloned();
            let message = self.message(&complaint.unwrap_or_else(|| Fault::new(span, "this has no value yet")));
            self.block.push(match place {
                Place::Number(cell) => Instruction::Compute(Operation::RequireNumber(cell, message)),
                Place::Vector(slot) => Instruction::RequireVector(slot, message),
            });
        }
        place
    }

    /// A probe is made once in a run, where it is first needed.
    fn probe(&mut self, id: Id, size: Id, start: Id) -> Result<Place> {
        let slope = self.graph.node(Value::Slope(id), Shape::Number, &(0..0));
        if !self.lasting.contains_key(&id) {
            let places = [self.place(Shape::Vector(Space::Primal)), self.place(Shape::Number)];
            self.lasting.extend([id, slope].into_iter().zip(places));
            self.program.has_probe = true;
        }
        let (Place::Vector(point), Place::Number(slope)) = (self.lasting[&id], self.lasting[&slope]) else {
            unreachable!("they were made so")
        };
        let (block, ()) = self.conditional(|compiler| {
            let (size, start) = (compiler.number(size)?, compiler.vector(start)?);
            // The start and the probe's point both keep their values of F.
            let [f_start, f_point] = [(); 2].map(|()| compiler.slot(Space::Primal));
            compiler.emit(Operation::Image(f_start, Map::F, start, Asking::Strictly));
            compiler.emit(Operation::Probe([point, f_point], slope, size, [start, f_start]));
            compiler.block.extend([f_start, f_point].map(Instruction::Release));
            Ok(())
        })?;
        self.unless_set(point, block);
        Ok(Place::Vector(point))
    }

    fn is_on_trial(&self, id: Id) -> bool {
        self.search.is_some() && self.graph[id].search == self.search
    }

    /// How the oracle is asked for this value.
    fn asking(&mut self, id: Id) -> Asking {
        self.program.asks_aside |= self.is_aside;
        match self.is_on_trial(id) {
            _ if self.is_aside => Asking::Aside,
            on_trial if on_trial => Asking::OnTrial,
            _ => Asking::Strictly,
        }
    }

    /// Emits the instructions that put a value into `place`.
    fn compute(&mut self, id: Id, place: Place) -> Result<()> {
        match (self.graph[id].value, place) {
            (Value::Missing(complaint), _) => self.fail(&self.graph.complaints[complaint].clone()),
            (Value::If { condition, then, otherwise }, _) => {
                let condition = self.number(condition)?;
                let [then, otherwise] = [self.branch(then, place)?, self.branch(otherwise, place)?];
                self.either(condition, then, otherwise);
            }
            (Value::Given { parameter, at, .. }, Place::Number(cell)) => self.schedule(id, cell, parameter, at)?,
            (_, Place::Number(cell)) => self.compute_number(id, cell)?,
            (_, Place::Vector(slot)) => self.vector_operation(id, slot).map(|operation| self.emit(operation))?,
        }
        Ok(())
    }

    fn fail(&mut self, fault: &Fault) {
        let complaint = self.message(fault);
        self.block.push(Instruction::Fail(complaint));
    }

    fn branch(&mut self, value: Id, place: Place) -> Result<Block> {
        let write = |compiler: &mut Self| compiler.value(value).map(|value| compiler.copy(place, value));
        self.conditional(write).map(|(block, ())| block)
    }

    fn compute_number(&mut self, id: Id, out: Cell) -> Result<()> {
        let mut read = Vec::new();
        let operation = match self.graph[id].value {
            Value::Arithmetic(op, a, b) => arithmetic(out, op, self.number(a)?, self.number(b)?),
            Value::Function(function, a) => Operation::Function(out, FUNCTIONS[function].1, self.number(a)?),
            Value::Compare(relation, a, b) => Operation::Compare(out, relation, self.number(a)?, self.number(b)?),
            Value::Odd(a) => Operation::Odd(out, self.number(a)?),
            Value::Same(a, b) => Operation::Same(out, self.vector(a)?, self.vector(b)?),
            Value::Reduce(Reduction::Norm, vector) if let Some([a, b]) = self.plain_difference(vector) => {
                read = vec![self.vector(a)?, self.vector(b)?];
                Operation::Distance(out, read[0], read[1])
            }
            Value::Reduce(reduction, vector) => {
                let asks_problem = matches!(reduction, Reduction::Objective | Reduction::Penalty);
                let asking = if asks_problem { self.asking(id) } else { Asking::Strictly };
                self.program.uses.objective |= reduction == Reduction::Objective && !self.is_aside;
                self.program.uses.value_of_g |= reduction == Reduction::Penalty && !self.is_aside;
                let vector = self.vector(vector)?;
                read.extend((reduction == Reduction::Norm).then_some(vector));
                Operation::Reduce(out, reduction, vector, asking)
            }
            Value::Dot(u, v) => {
                let factors = [self.one_term(u)?, self.one_term(v)?];
                read = factors.iter().flat_map(|term: &Combination| term.inputs).collect();
                Operation::Dot(out, Box::new(factors))
            }
            other => unreachable!("{other:?} is no number that is computed"),
        };
        self.emit(operation);
        if self.is_on_trial(id) && matches!(self.graph[id].value, Value::Reduce(..) | Value::Dot(..)) {
            self.emit(Operation::RequireFinite(out));
            self.proven.extend(read);
        }
        Ok(())
    }

    fn schedule(&mut self, id: Id, out: Cell, parameter: usize, at: Id) -> Result<()> {
        let field = self.rule.syntax.givens[parameter].field.clone();
        if let Some(setting) = self.target.settings[parameter].clone() {
            let at = self.number(at)?;
            self.emit(Operation::Schedule(out, Box::new((field, setting)), at));
        } else {
            let message = format!("`{field}` has no value; give it one, or write `A if has({field}) else B`");
            self.fail(&Fault::new(&self.graph[id].span, message));
        }
        Ok(())
    }

    fn vector_operation(&mut self, id: Id, out: Slot) -> Result<Operation> {
        Ok(match self.graph[id].value {
            Value::Arithmetic(op, a, b) => Operation::ByComponent(out, op, self.value(a)?, self.value(b)?),
            Value::Function(function, a) => Operation::FunctionByComponent(out, FUNCTIONS[function].1, self.vector(a)?),
            Value::Image(map, vector) => {
                self.program.uses.gradient |= map == Map::Gradient && !self.is_aside;
                self.program.uses.upper |= map == Map::Upper && !self.is_aside;
                Operation::Image(out, map, self.vector(vector)?, self.asking(id))
            }
            Value::Prox { point, step } => {
                self.asking(id);
                self.program.uses.set |= step.is_none() && !self.is_aside;
                let penalty = match self.graph[id].shape {
                    Shape::Vector(Space::Dual) => Penalty::Dual,
                    _ if self.graph.is_primal_dual => Penalty::Primal,
                    _ => Penalty::Whole,
                };
                let complaint = self.message(&Fault::new(&self.graph[id].span, "the step of this prox is negative"));
                Operation::Prox(
                    out,
                    penalty,
                    Box::new(self.combination(point)?),
                    step.map(|step| self.number(step)).transpose()?,
                    complaint,
                )
            }
            Value::HalfSpace { point, normal, through } => {
                self.program.uses.set |= !self.is_aside;
                let combinations = Box::new([self.two_singles(point)?, self.combination(normal)?]);
                Operation::HalfSpace(out, combinations, self.vector(through)?)
            }
            _ => Operation::Combine(out, Box::new(self.combination(id)?)),
        })
    }
}

fn arithmetic(out: Cell, op: Op, a: Cell, b: Cell) -> Operation {
    match op {
        Op::Add => Operation::Add(out, a, b),
        Op::Subtract => Operation::Subtract(out, a, b),
        Op::Multiply => Operation::Multiply(out, a, b),
        Op::Divide => Operation::Divide(out, a, b),
        Op::Min => Operation::Min(out, a, b),
        Op::Power | Op::Max => Operation::Arithmetic(out, op, a, b),
    }
}
