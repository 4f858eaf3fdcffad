//! The earlier members of sequences. Each has a place for every offset that the rule reads.

use super::Compiler;
use crate::base::Result;
use crate::rule::graph::Value;
use crate::rule::operation::{Operation, Place, Slot, UNSET};
use crate::rule::program::{Instruction, Named, Program};

impl Compiler<'_> {
    pub(super) fn make_history(&mut self) {
        for sequence in self.graph.sequences.clone() {
            let places = (sequence.oldest..=sequence.offset).map(|_| self.place(sequence.shape)).collect();
            self.history.push(places);
        }
    }

    /// The place of a sequence at n + `offset`.
    pub(super) fn member(&self, sequence: usize, offset: i32) -> Place {
        self.history[sequence][(self.graph.sequences[sequence].offset - offset) as usize]
    }

    /// Puts the start values where the first iteration reads them. `values` has the place of each.
    pub(super) fn begin_history(&mut self, values: &[Place]) {
        let iterates = self.graph.iterates();
        for (sequence, own) in self.graph.sequences.clone().iter().enumerate() {
            for offset in own.oldest..own.offset {
                let find = |index: i32| {
                    self.graph.starts.iter().position(|start| (start.sequence, start.index) == (sequence, index))
                };
                // Any x before x₀ is x₀.
                if let Some(start) = find(1 + offset).or(find(0).filter(|_| sequence < iterates)) {
                    self.copy(self.member(sequence, offset), values[start]);
                }
            }
        }
    }

    /// Finds where the lines have left the newest members, and writes the instructions that move all one step back.
    pub(super) fn finish_history(&mut self) -> Result<()> {
        for (sequence, own) in self.graph.sequences.clone().into_iter().enumerate() {
            let Some(value) = own.value else { continue };
            if !own.is_watched {
                let place = self.value(value)?;
                // n, or a member of another sequence, may have moved before this one does. So it needs a place of its own.
                if place == Place::Number(Program::ITERATION)
                    || self.history.iter().flatten().any(|member| *member == place)
                    || matches!(self.graph[value].value, Value::Stored { .. })
                {
                    self.copy(self.history[sequence][0], place);
                } else {
                    self.history[sequence][0] = place;
                }
            }
            for offset in (0..=own.offset).filter(|_| !own.is_watched || self.target.find_solution.is_some()) {
                let place = self.member(sequence, offset);
                self.note_use(place);
                self.program.named.push(Named { word: own.name.clone(), place, offset });
            }
        }
        let unset = self.cell(f64::from_bits(UNSET));
        let (shift, ()) = self.nested(|compiler| {
            for (sequence, places) in compiler.history.clone().iter().enumerate() {
                places.windows(2).rev().for_each(|pair| compiler.copy(pair[1], pair[0]));
                // A watch that is skipped must not pass its last value for the new one.
                compiler.block.extend(compiler.graph.sequences[sequence].is_watched.then_some(match places[0] {
                    Place::Number(cell) => Instruction::Compute(Operation::Copy(cell, unset)),
                    Place::Vector(slot) => Instruction::Release(slot),
                }));
            }
            Ok(())
        })?;
        self.program.later = shift;
        for sequence in 0..self.graph.iterates() {
            let [Place::Vector(now), Place::Vector(next)] = [0, 1].map(|offset| self.member(sequence, offset)) else {
                unreachable!("an iterate is a vector");
            };
            self.program.iterates.push([now, next]);
        }
        Ok(())
    }

    /// Emits the test whether the iteration has left the iterate as it was.
    pub(super) fn test_for_rest(&mut self) {
        let [now, next] = self.program.iterates[0];
        self.emit(Operation::Same(Program::IS_AT_REST, now, next));
        if let Some(&[now, next]) = self.program.iterates.get(1) {
            let is_dual_at_rest = self.cell(0.0);
            self.emit(Operation::Same(is_dual_at_rest, now, next));
            self.emit(Operation::Min(Program::IS_AT_REST, Program::IS_AT_REST, is_dual_at_rest));
        }
    }

    /// The slots that nothing moves on from. After their last use in an iteration they can be let go of.
    pub(super) fn oldest_members(&self) -> Vec<Slot> {
        let oldest = self.history.iter().filter(|places| places.len() > 1).filter_map(|places| places.last());
        oldest.filter_map(|place| if let Place::Vector(slot) = place { Some(*slot) } else { None }).collect()
    }
}
