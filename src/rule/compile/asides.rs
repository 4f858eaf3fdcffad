//! What runs off the clock: the `report`, `watch` and `check` lines.

use std::collections::HashSet;

use super::Compiler;
use crate::base::{ErrorKind, Result};
use crate::rule::graph::{Id, Reduction, Shape};
use crate::rule::operation::{Asking, Cell, Operation, Place, Slot};
use crate::rule::program::{Aside, Block, Instruction, Named, Purpose};
use crate::rule::syntax::Reported;

impl Compiler<'_> {
    /// Compiles one aside. It may use the run's numbers and named vectors, and leaves no trace but its result.
    fn aside(&mut self, write: impl FnOnce(&mut Self) -> Result<Purpose>) -> Result<()> {
        let (places, made_before) = (self.places.clone(), self.made.len());
        self.is_aside = true;
        let written = self.conditional(write);
        self.places = places;
        let made = self.made.split_off(made_before);
        let (mut block, purpose) = written?;
        block.extend(made.into_iter().map(Instruction::Release));
        self.program.asides.push(Aside { block, purpose });
        Ok(())
    }

    /// A number, or the norm of a vector.
    fn size(&mut self, value: Id) -> Result<Cell> {
        Ok(match self.value(value)? {
            Place::Number(cell) => cell,
            Place::Vector(slot) => {
                let cell = self.cell(0.0);
                self.emit(Operation::Reduce(cell, Reduction::Norm, slot, Asking::Aside));
                cell
            }
        })
    }

    /// A slot that holds this vector until the next iteration begins.
    fn reported_point(&mut self, value: Id) -> Result<Slot> {
        let point = self.vector(value)?;
        let kept = self.slot(self.program.slots[point.0 as usize]);
        self.block.push(Instruction::Share(kept, point));
        self.program.later.push(Instruction::Release(kept));
        Ok(kept)
    }

    pub(super) fn reports(&mut self) -> Result<()> {
        // The vectors without a name are let go of as early as can be, so what is aside computes its own.
        let named: HashSet<Id> = self.graph.sequences.iter().filter_map(|sequence| sequence.value).collect();
        let graph = &self.graph;
        self.known.retain(|id| named.contains(id) || !matches!(graph[*id].shape, Shape::Vector(_)));
        self.places.retain(|id, _| self.known.contains(id));
        for what in [Reported::Auxiliary, Reported::Base, Reported::Step, Reported::Residual] {
            let Some(value) = self.graph.reports[what as usize] else { continue };
            self.aside(|compiler| match what {
                Reported::Auxiliary => compiler.reported_point(value).map(Purpose::Auxiliary),
                Reported::Base => compiler.reported_point(value).map(Purpose::Base),
                Reported::Step => compiler.size(value).map(Purpose::Step),
                Reported::Residual => compiler.size(value).map(Purpose::Residual),
            })?;
        }
        Ok(())
    }

    /// What the problem cannot give leaves a line out, and stops nothing.
    fn unless_lacking(&mut self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if error.kind == ErrorKind::Misfit => {
                let notice = format!("a `watch` or `check` is left out: {}", error.message);
                self.program.notices.extend((!self.program.notices.contains(&notice)).then_some(notice));
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub(super) fn watches_and_checks(&mut self) -> Result<()> {
        // A parameter is a metric too. One that needs an L which nothing else needs is passed over in silence.
        for (given, parameter) in self.rule.syntax.givens.iter().zip(self.graph.parameters.clone()) {
            if given.name.offset().is_some() {
                let place = self.place(Shape::Number);
                self.watch(place, parameter.value).ok();
                self.program.named.push(Named { word: given.name.word.clone(), place, offset: 0 });
            }
        }
        for sequence in self.graph.watches.clone() {
            let value = self.graph.sequences[sequence].value.expect("each watch has been checked");
            let outcome = self.watch(self.history[sequence][0], value);
            self.unless_lacking(outcome)?;
        }
        for (number, check) in self.graph.checks.clone().into_iter().enumerate() {
            let outcome = self.aside(|compiler| {
                let applies =
                    check.when.map(|when| compiler.number(when)).transpose()?.unwrap_or_else(|| compiler.cell(1.0));
                let [left, right] = check.sides;
                let (block, sides) = compiler.nested(|compiler| Ok([compiler.size(left)?, compiler.size(right)?]))?;
                compiler.either(applies, block, Block::new());
                Ok(Purpose::Check { number, applies, sides })
            });
            self.unless_lacking(outcome)?;
        }
        Ok(())
    }

    fn watch(&mut self, place: Place, value: Id) -> Result<()> {
        self.aside(|compiler| {
            let value = compiler.value(value)?;
            compiler.copy(place, value);
            Ok(Purpose::Watch)
        })
    }
}
