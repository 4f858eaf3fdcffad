//! What a name means where it stands, and what to say where it means nothing.

use super::{Checker, Section};
use crate::base::text::{excerpt, position, suggestion};
use crate::formula::{Op, PHI};
use crate::rule::fault::{Fault, Result, Span};
use crate::rule::graph::{Constant, Id, Input, Shape, Space, Value};
use crate::rule::syntax::{Index, Name};
use crate::rule::words::{self, VALUES};

impl Checker<'_> {
    pub(super) fn find_sequence(&self, word: &str) -> Option<usize> {
        self.graph.sequences.iter().position(|sequence| sequence.name == word)
    }

    /// The place of the parameter that `name` reads. A start value is one only under its own index.
    pub(super) fn find_parameter(&self, name: &Name) -> Option<usize> {
        let is_it = |given: &Name| given.word == name.word && (given.offset().is_some() || given.index == name.index);
        self.syntax.givens.iter().position(|given| is_it(&given.name))
    }

    pub(super) fn is_own(&self, word: &str) -> bool {
        self.find_sequence(word).is_some() || self.find_parameter(&Name::new(word, Index::Unwritten)).is_some()
    }

    pub(super) fn name(&mut self, name: &Name, span: &Span) -> Result<Id> {
        let argument = self.arguments.iter().find(|argument| argument.0 == name.word && name.index == Index::Unwritten);
        if let Some(&(_, value)) = argument {
            Ok(value)
        } else if let Some(parameter) = self.find_parameter(name) {
            self.parameter(parameter, name, span)
        } else if let Some(sequence) = self.find_sequence(&name.word) {
            self.sequence(sequence, name, span)
        } else if VALUES.contains(&name.word.as_str()) && name.index == Index::Unwritten {
            self.of_the_language(&name.word, span)
        } else {
            Err(Fault::new(
                span,
                format!("`{}` has no value; {}", excerpt(&name.to_string()), self.advice_on_unknown(name)),
            ))
        }
    }

    fn parameter(&mut self, parameter: usize, name: &Name, span: &Span) -> Result<Id> {
        if matches!(self.section, Section::Parameter(Some(own)) if parameter >= own) {
            return Err(Fault::new(
                span,
                format!("a default may use only the parameters above it; move `{}` up", name.word),
            ));
        }
        let at = match name.index {
            _ if self.syntax.givens[parameter].name.offset().is_none() => self.graph.number(1.0, span),
            Index::Fixed(index) => self.graph.number(index.into(), span),
            Index::Unwritten | Index::Running(0) => self.iteration,
            Index::Running(offset) => {
                let offset = self.graph.number(offset.into(), span);
                self.graph.node(Value::Arithmetic(Op::Add, self.iteration, offset), Shape::Number, span)
            }
        };
        self.given(parameter, at, span)
    }

    /// A parameter in the iteration `at`.
    pub(super) fn given(&mut self, parameter: usize, at: Id, span: &Span) -> Result<Id> {
        let default = self.syntax.givens[parameter].default.as_ref();
        let is_flag = self.syntax.givens[parameter].is_flag();
        let shape = if is_flag { Shape::Condition } else { Shape::Number };
        let outer = (self.section, self.iteration, std::mem::take(&mut self.arguments));
        (self.section, self.iteration) = (Section::Parameter(Some(parameter)), at);
        let default = default.map(|default| self.of_shape(default, shape)).transpose();
        (self.section, self.iteration, self.arguments) = outer;
        Ok(self.graph.node(Value::Given { parameter, at, default: default? }, shape, span))
    }

    fn of_the_language(&mut self, word: &str, span: &Span) -> Result<Id> {
        let constant = |constant| (Value::Constant(constant), Shape::Number);
        let (value, shape) = match word {
            "n" => return Ok(self.iteration),
            "phi" => return Ok(self.graph.number(PHI, span)),
            "pi" => return Ok(self.graph.number(std::f64::consts::PI, span)),
            "e" => return Ok(self.graph.number(std::f64::consts::E, span)),
            "inf" => return Ok(self.graph.number(f64::INFINITY, span)),
            "xstar" | "Jstar" if self.section != Section::Watch => {
                return Err(Fault::new(
                    span,
                    format!("a method cannot know `{word}`; it may stand only in `watch` and `check`"),
                ));
            }
            "xstar" => (Value::Input(Input::Solution), Shape::Vector(Space::Primal)),
            "Jstar" => constant(Constant::Optimum),
            "affine" => (Value::Constant(Constant::IsAffine), Shape::Condition),
            "Knorm" => constant(Constant::OperatorNorm),
            "Lf" => constant(Constant::Smoothness),
            _ => constant(Constant::Lipschitz),
        };
        Ok(self.graph.node(value, shape, span))
    }

    fn sequence(&mut self, sequence: usize, name: &Name, span: &Span) -> Result<Id> {
        let word = &name.word;
        match (self.section, name.index) {
            (Section::Parameter(_), _) => Err(Fault::new(
                span,
                format!("a default or a range may use only numbers, n, L and parameters, and `{name}` is none"),
            )),
            (Section::Iteration | Section::Report, _) if self.graph.sequences[sequence].is_watched => Err(Fault::new(
                span,
                format!("`{word}` is watched, so only `watch` and `check` may read it; remove its `watch`"),
            )),
            (_, Index::Fixed(index)) => self.start_value(sequence, index, span),
            (Section::Start, _) => self.start_value(sequence, 1 + name.offset().unwrap_or(0), span),
            _ => self.member_at(sequence, name.offset().unwrap_or(0), span),
        }
    }

    /// The index of the start value that stands at `index`. Any x before x₀ is x₀.
    fn start_index(&self, sequence: usize, index: i32) -> Option<i32> {
        let has = |index: &i32| self.starts.contains_key(&(sequence, *index));
        Some(index).filter(has).or((sequence < self.graph.iterates() && index < 0).then_some(0))
    }

    fn start_value(&mut self, sequence: usize, index: i32, span: &Span) -> Result<Id> {
        let name = Name::new(&self.graph.sequences[sequence].name, Index::Fixed(index));
        let Some(index) = self.start_index(sequence, index) else {
            let is_below = self.syntax.starts.iter().any(|start| start.name == name);
            let advice = match self.section {
                Section::Start if is_below => "move its line above this one".to_owned(),
                Section::Start => "a start value may use only parameters, and the start values above it".to_owned(),
                _ => format!("only start values can be read under a fixed index, so add a line `{name} = …`"),
            };
            return Err(Fault::new(span, format!("`{name}` has no value here; {advice}")));
        };
        let value = self.starts[&(sequence, index)];
        let shape = self.graph.sequences[sequence].shape;
        if self.section == Section::Start || matches!(self.graph[value].value, Value::Input(_) | Value::Given { .. }) {
            return Ok(value);
        }
        let place = self.graph.starts.iter().position(|start| (start.sequence, start.index) == (sequence, index));
        Ok(self.graph.node(Value::Start(place.expect("every start value is listed")), shape, span))
    }

    /// A sequence at n + `offset`.
    fn member_at(&mut self, sequence: usize, offset: i32, span: &Span) -> Result<Id> {
        let own = self.graph.sequences[sequence].clone();
        let name = Name::new(&own.name, Index::Running(offset));
        let line = self.syntax.assignments().chain(&self.syntax.watches).find(|line| line.name.word == own.name);
        let Some(line) = line else {
            let message = format!("`{}` has only a start value; add a line `{}_{{n+1}} = …`", own.name, own.name);
            return Err(Fault::new(span, message));
        };
        let line_of = |span: &Span| position(self.text, span.start).0;
        match own.value {
            Some(value) if offset == own.offset && !own.is_watched => return Ok(value),
            _ if offset > own.offset => {
                let line_number = line_of(&line.span);
                let message =
                    format!("`{name}` has no value yet, since line {line_number} gives `{}`; write that", line.name);
                return self.missing(Fault::new(span, message), own.shape);
            }
            None if offset == own.offset => {
                let earlier = Name::new(&own.name, Index::Running(offset - 1));
                let line_number = line_of(&line.span);
                let advice = if line_number <= line_of(span) {
                    String::new()
                } else {
                    format!("move line {line_number} above this one, or ")
                };
                return self.missing(
                    Fault::new(span, format!("`{name}` has no value yet; {advice}write {earlier} for the one before")),
                    own.shape,
                );
            }
            _ => {}
        }

        // In the first iterations this index lies before all that the line gives, where start values must serve.
        let lacking = (1 + offset..=own.offset).find(|&index| self.start_index(sequence, index).is_none());
        if let Some(index) = lacking.filter(|_| self.section != Section::Watch) {
            let start = Name::new(&own.name, Index::Fixed(index));
            let fault =
                Fault::new(span, format!("`{name}` has no value at n = {}; add a line `{start} = …`", index - offset));
            if !self.is_guarded {
                return Err(fault);
            }
            self.graph.complaints.push(fault);
        }
        self.graph.sequences[sequence].oldest = own.oldest.min(offset);
        let is_checked = lacking.is_some() || own.is_watched;
        Ok(self.graph.node(Value::Stored { sequence, offset, is_checked }, own.shape, span))
    }

    /// A value that is not there. Behind an `if` that is an error only when the run gets there.
    pub(super) fn missing(&mut self, fault: Fault, shape: Shape) -> Result<Id> {
        if !self.is_guarded {
            return Err(fault);
        }
        let span = fault.span.clone();
        self.graph.complaints.push(fault);
        Ok(self.graph.node(Value::Missing(self.graph.complaints.len() - 1), shape, &span))
    }

    fn advice_on_unknown(&self, name: &Name) -> String {
        let word = name.word.as_str();
        let part = |word: &str| Name::new(word, name.index);
        let is_known = |word: &str| self.is_own(word) || word == "n";
        let is_operator = |word: &str| matches!(word, "A" | "B" | "F" | "T" | "M");
        let split = (1..word.len().min(40))
            .map(|place| word.split_at(place))
            .find(|(a, b)| (is_known(a) || is_operator(a)) && is_known(b));
        let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
        match (split, word.split_once('_')) {
            _ if word == "T" && self.text.contains("^T") => "for an inner product write dot(u, v)".to_owned(),
            _ if is_operator(word) && name.index == Index::Unwritten => {
                "the problem's operator is called F, as in F(x_n)".to_owned()
            }
            _ if word.starts_with("Pi_") => "write P(z) for the projection".to_owned(),
            _ if word.starts_with("J_") => "write prox(z, step) for the resolvent".to_owned(),
            (Some((a, b)), _) if !is_known(a) => format!("for the problem's operator write F({})", part(b)),
            (Some((a, b)), _) => format!("for a product write `{a} {}`, with a space", part(b)),
            (_, Some((stem, index))) if self.is_own(stem) && index.len() == 1 => {
                format!("the index of a rule is n or k, as in {stem}_n")
            }
            _ if stem != word && self.find_sequence(stem).is_some() => {
                format!("for a start value write {stem}_{}", &word[stem.len()..])
            }
            _ => {
                let own = self.graph.sequences.iter().map(|sequence| sequence.name.as_str());
                let given = self.syntax.givens.iter().map(|given| given.name.word.as_str());
                let all = own
                    .chain(given)
                    .chain(VALUES.iter().copied())
                    .chain(words::functions().map(|function| -> &str { function }));
                let hint = Some(suggestion(word, all)).filter(|hint| hint.starts_with("did") && word.len() > 2);
                // A Greek letter is seldom a slip for another name.
                let hint = hint.filter(|_| crate::base::latex::greek(word).is_none());
                let definition = format!("add a line `{name} = …` above, or `given {word} = …` for a parameter");
                hint.map_or(definition.clone(), |hint| format!("{hint} Otherwise {definition}"))
            }
        }
    }
}
