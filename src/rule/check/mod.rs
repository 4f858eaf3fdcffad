//! From a rule's [`Syntax`] to its [`Graph`]. All that can be wrong with a rule on any problem is found here.
//!
//! This file goes through the lines. `declare` finds the sequences, `names` says what a name means where it stands,
//! and `operators` and `calls` make the nodes of expressions.
//!
//! A line may read `a_{n-1}` before any line has shown whether a is a number or a vector. So the rule is gone through
//! several times. Each time more shapes are known, and only the faults of the last time count.

mod calls;
mod declare;
mod names;
mod operators;

use std::collections::HashMap;

use super::fault::{Fault, Result, Span};
use super::graph::{Graph, Id, Inequality, Input, Parameter, Shape, Space, Start, Step, Value};
use super::syntax::{Assignment, Check, Expr, Index, Line, Name, Reported, Search, Syntax};

/// The most operations in a rule, with each call of its own functions written out.
pub const MOST_OPERATIONS: usize = 10_000;
/// The most levels of an expression, with its functions and the defaults of its parameters written out.
const DEEPEST: usize = 120;

pub fn check(syntax: &Syntax, text: &str) -> Result<Graph> {
    let mut declared = declare::sequences(syntax)?;
    loop {
        let mut checker = Checker::new(syntax, text, declared.clone());
        let fault = checker.whole().err();
        let shapes = |graph: &Graph| graph.sequences.iter().map(|sequence| sequence.shape).collect::<Vec<_>>();
        let mut found = shapes(&checker.graph);
        if found == shapes(&declared) {
            if fault.is_some() || !found.contains(&Shape::Unknown) {
                return fault.map_or(Ok(checker.graph), Err);
            }
            // What only zeros and such sequences make is a number.
            found.iter_mut().filter(|shape| **shape == Shape::Unknown).for_each(|shape| *shape = Shape::Number);
        }
        declared.sequences.iter_mut().zip(found).for_each(|(sequence, shape)| sequence.shape = shape);
    }
}

/// The part of a rule that an expression stands in.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// The default of the parameter at this place, or with no place a range.
    Parameter(Option<usize>),
    Start,
    Iteration,
    Report,
    /// A `watch` or a `check`.
    Watch,
}

struct Checker<'a> {
    syntax: &'a Syntax,
    text: &'a str,
    graph: Graph,
    section: Section,
    /// What n stands for. It is 1 in a start value, and n − 1 in the default of a parameter that is read at n − 1.
    iteration: Id,
    /// The arguments of the function that is being written out.
    arguments: Vec<(&'a str, Id)>,
    /// The functions that are being written out, to find one that calls itself.
    callers: Vec<&'a str>,
    /// The expression stands behind an `if`, so the run may never get there.
    is_guarded: bool,
    /// The value of each start line so far, by its sequence and index.
    starts: HashMap<(usize, i32), Id>,
    /// The step of the iteration's first prox.
    first_step: Option<Id>,
    /// The expressions that have been gone through, and the operations of the lines so far.
    work: [usize; 2],
    depth: usize,
}

impl<'a> Checker<'a> {
    fn new(syntax: &'a Syntax, text: &'a str, mut graph: Graph) -> Self {
        let iteration = graph.node(Value::Iteration, Shape::Number, &(0..0));
        Self {
            syntax,
            text,
            graph,
            section: Section::Start,
            iteration,
            arguments: Vec::new(),
            callers: Vec::new(),
            is_guarded: false,
            starts: HashMap::new(),
            first_step: None,
            work: [0; 2],
            depth: 0,
        }
    }

    fn whole(&mut self) -> Result<()> {
        let syntax = self.syntax;
        self.parameters()?;
        self.at_the_start(Self::start_values)?;
        self.section = Section::Iteration;
        for line in &syntax.lines {
            let step = match line {
                Line::Assignment(assignment) => Step::Line(self.line(assignment)?),
                Line::Search(search) => self.search(search)?,
            };
            self.graph.steps.push(step);
        }
        declare::require_iterates(&self.graph, self.text)?;
        self.section = Section::Report;
        self.reports()?;
        self.section = Section::Watch;
        for watch in &syntax.watches {
            self.line(watch)?;
            self.graph.watches.push(self.sequence_of(watch));
        }
        syntax.checks.iter().try_for_each(|check| self.inequality(check))
    }

    /// Does `work` with n = 1.
    fn at_the_start<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let one = self.graph.number(1.0, &(0..0));
        let outer = std::mem::replace(&mut self.iteration, one);
        let result = work(self);
        self.iteration = outer;
        result
    }

    /// The node of a whole line's expression, which counts towards the rule's size.
    fn whole_expression(&mut self, expression: &'a Expr, shape: Shape) -> Result<Id> {
        let id = self.of_shape(expression, shape)?;
        self.count(id, &expression.span)
    }

    fn count(&mut self, id: Id, span: &Span) -> Result<Id> {
        self.work[1] = self.work[1].saturating_add(self.graph[id].size);
        if self.work[1] > MOST_OPERATIONS || self.graph[id].depth > DEEPEST { Err(too_large(span)) } else { Ok(id) }
    }

    fn parameters(&mut self) -> Result<()> {
        self.section = Section::Parameter(None);
        for (place, given) in self.syntax.givens.iter().enumerate() {
            let value = self.given(place, self.iteration, &given.span)?;
            self.count(value, &given.span)?;
            let range = match &given.range {
                Some(_) if self.graph[value].shape == Shape::Condition => {
                    return Err(Fault::new(&given.span, "a parameter that is true or false has no range"));
                }
                Some(range) => Some([
                    self.whole_expression(&range.ends[0], Shape::Number)?,
                    self.whole_expression(&range.ends[1], Shape::Number)?,
                ]),
                None => None,
            };
            self.graph.parameters.push(Parameter { value, range });
        }
        Ok(())
    }

    fn sequence_of(&self, assignment: &Assignment) -> usize {
        self.find_sequence(&assignment.name.word).expect("each line has declared its sequence")
    }

    fn start_values(&mut self) -> Result<()> {
        self.section = Section::Start;
        for (sequence, space) in [Space::Primal, Space::Dual].into_iter().enumerate().take(self.graph.iterates()) {
            for (index, input) in [(1, Input::First), (0, Input::Previous)] {
                let value = self.graph.node(Value::Input(input), Shape::Vector(space), &(0..0));
                self.starts.insert((sequence, index), value);
            }
        }
        for (place, given) in self.syntax.givens.iter().enumerate() {
            if let (Index::Fixed(index), Some(sequence)) = (given.name.index, self.find_sequence(&given.name.word)) {
                let value = self.given(place, self.iteration, &given.span)?;
                let value = self.member(sequence, value, &given.span)?;
                self.starts.insert((sequence, index), value);
            }
        }
        for start in &self.syntax.starts {
            let Index::Fixed(index) = start.name.index else { continue };
            let sequence = self.sequence_of(start);
            let value = self.expression(&start.value)?;
            let value = self.member(sequence, value, &start.value.span)?;
            self.count(value, &start.value.span)?;
            self.starts.insert((sequence, index), value);
            self.graph.starts.push(Start { sequence, index, value });
        }
        // The lines come first, in their order. What is merely given takes no work, so its order does not matter.
        let is_line = |key: &(usize, i32)| self.graph.starts.iter().any(|start| (start.sequence, start.index) == *key);
        let mut others: Vec<(usize, i32)> = self.starts.keys().copied().filter(|key| !is_line(key)).collect();
        others.sort_unstable();
        self.graph.starts.extend(others.into_iter().map(|(sequence, index)| Start {
            sequence,
            index,
            value: self.starts[&(sequence, index)],
        }));
        Ok(())
    }

    /// Makes `value` a member of a sequence, all of whose members have one shape.
    fn member(&mut self, sequence: usize, value: Id, span: &Span) -> Result<Id> {
        let [shape, found] = [self.graph.sequences[sequence].shape, self.graph[value].shape];
        if shape != Shape::Unknown {
            let name = self.graph.sequences[sequence].name.clone();
            return self.conformed(value, shape).ok_or_else(|| {
                Fault::new(
                    span,
                    format!(
                        "this is {}, and `{name}` is {} elsewhere",
                        operators::words(found),
                        operators::words(shape)
                    ),
                )
            });
        }
        if !self.is_written_zero(value) {
            self.graph.sequences[sequence].shape = found;
        }
        Ok(value)
    }

    fn line(&mut self, assignment: &'a Assignment) -> Result<Id> {
        let value = self.expression(&assignment.value)?;
        self.assign(assignment, value)
    }

    fn assign(&mut self, assignment: &Assignment, value: Id) -> Result<Id> {
        let sequence = self.sequence_of(assignment);
        let value = self.member(sequence, value, &assignment.value.span)?;
        self.count(value, &assignment.value.span)?;
        if self.section == Section::Iteration {
            self.graph.mark_as_named(value);
        }
        self.graph.sequences[sequence].value = Some(value);
        Ok(value)
    }

    fn search(&mut self, search: &'a Search) -> Result<Step> {
        let first = self.whole_expression(&search.first.value, Shape::Number)?;
        let factor = self.whole_expression(&search.factor, Shape::Number)?;
        let trial = self.graph.node(Value::Trial(self.graph.steps.len()), Shape::Number, &search.first.span);
        self.assign(&search.first, trial)?;
        let lines = search.lines.iter().map(|line| self.line(line)).collect::<Result<_>>()?;
        let until = self.whole_expression(&search.until, Shape::Condition)?;
        if self.graph[until].search != self.graph[trial].search {
            let message =
                format!("this condition does not depend on `{}`, so no trial could change it", search.first.name);
            return Err(Fault::new(&search.until.span, message));
        }
        Ok(Step::Search { trial, first, factor, lines, until })
    }

    fn reports(&mut self) -> Result<()> {
        for (reported, expression) in &self.syntax.reports {
            let is_point = matches!(reported, Reported::Base | Reported::Auxiliary);
            let shape = if is_point { Shape::Vector(Space::Primal) } else { Shape::Number };
            self.graph.reports[*reported as usize] = Some(self.whole_expression(expression, shape)?);
        }
        if self.graph.reports[Reported::Step as usize].is_none() {
            let lambda = self
                .is_own("lambda")
                .then(|| self.name(&Name::new("lambda", Index::Running(0)), &(0..0)).ok())
                .flatten();
            let lambda = lambda.filter(|&lambda| self.graph[lambda].shape == Shape::Number);
            self.graph.reports[Reported::Step as usize] = lambda.or(self.first_step);
        }
        Ok(())
    }

    fn inequality(&mut self, check: &'a Check) -> Result<()> {
        let [left, right] = &check.sides;
        let inequality = Inequality {
            text: self.text[check.span.clone()].split_whitespace().collect::<Vec<_>>().join(" "),
            sides: [self.whole_expression(left, Shape::Number)?, self.whole_expression(right, Shape::Number)?],
            is_at_most: check.is_at_most,
            when: check.when.as_ref().map(|when| self.whole_expression(when, Shape::Condition)).transpose()?,
        };
        self.graph.checks.push(inequality);
        Ok(())
    }
}

fn too_large(span: &Span) -> Fault {
    let limits = format!("{MOST_OPERATIONS} operations, or {DEEPEST} levels");
    Fault::new(
        span,
        format!(
            "with its functions written out, the rule passes the limit of {limits}; give parts of it names of their own"
        ),
    )
}
