//! The nodes of an expression's operators, and the shapes that each takes.

use super::{Checker, DEEPEST, MOST_OPERATIONS, too_large};
use crate::formula::Op;
use crate::rule::fault::{Fault, Result, Span};
use crate::rule::graph::{Id, Input, Shape, Space, Value};
use crate::rule::syntax::{Expr, Form, Index, Name, Operator, Relation};

pub fn words(shape: Shape) -> &'static str {
    match shape {
        Shape::Number | Shape::Unknown => "a number",
        Shape::Vector(Space::Primal) => "a vector",
        Shape::Vector(Space::Dual) => "a dual vector",
        Shape::Condition => "a condition",
    }
}

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expr) -> Result<Id> {
        self.work[0] += 1;
        if self.work[0] > MOST_OPERATIONS || self.depth == DEEPEST {
            return Err(too_large(&expression.span));
        }
        self.depth += 1;
        let id = self.form(&expression.form, &expression.span);
        self.depth -= 1;
        id
    }

    pub(super) fn of_shape(&mut self, expression: &'a Expr, shape: Shape) -> Result<Id> {
        let id = self.expression(expression)?;
        let found = self.graph[id].shape;
        self.conformed(id, shape).ok_or_else(|| {
            let advice = match (found, shape) {
                (Shape::Vector(_), Shape::Number) => "; its length is norm(…)",
                (_, Shape::Condition) => ", such as `a <= b`",
                _ => "",
            };
            Fault::new(&expression.span, format!("this is {}, and must be {}{advice}", words(found), words(shape)))
        })
    }

    pub(super) fn is_written_zero(&self, id: Id) -> bool {
        self.graph[id].value == Value::Number(0) && self.graph[id].shape == Shape::Number
    }

    /// `id` as a value of this shape, if it can be one. A written 0 may be a vector.
    pub(super) fn conformed(&mut self, id: Id, shape: Shape) -> Option<Id> {
        let found = self.graph[id].shape;
        if matches!(shape, Shape::Vector(_)) && self.is_written_zero(id) {
            return Some(self.graph.node(Value::Input(Input::Zero), shape, &(0..0)));
        }
        (found == shape || found == Shape::Unknown || shape == Shape::Unknown).then_some(id)
    }

    /// Two values with the shape that they share, if they share one.
    pub(super) fn alike(&mut self, [a, b]: [Id; 2]) -> Option<([Id; 2], Shape)> {
        let is_open = |id: Id| self.is_written_zero(id) || self.graph[id].shape == Shape::Unknown;
        let leader = if is_open(a) && !self.is_written_zero(b) { b } else { a };
        let shape = self.graph[leader].shape;
        Some(([self.conformed(a, shape)?, self.conformed(b, shape)?], shape))
    }

    /// Goes through what the run reaches only where a condition lets it.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_guarded, true);
        let result = work(self);
        self.is_guarded = outer;
        result
    }

    fn flag(&mut self, flag: bool, span: &Span) -> Id {
        self.graph.node(Value::Number(f64::from(flag).to_bits()), Shape::Condition, span)
    }

    pub(super) fn not(&mut self, condition: Id, span: &Span) -> Id {
        let [then, otherwise] = [false, true].map(|flag| self.flag(flag, span));
        self.graph.node(Value::If { condition, then, otherwise }, Shape::Condition, span)
    }

    fn form(&mut self, form: &'a Form, span: &Span) -> Result<Id> {
        match form {
            Form::Number(value) => Ok(self.graph.number(*value, span)),
            Form::Flag(flag) => Ok(self.flag(*flag, span)),
            Form::Name(name) => self.name(name, span),
            Form::Negative(inner) => {
                let operands = [self.graph.number(-1.0, span), self.expression(inner)?];
                self.product(operands, span)
            }
            Form::Not(inner) => self.of_shape(inner, Shape::Condition).map(|condition| self.not(condition, span)),
            Form::Binary(operator, operands) => self.binary(*operator, operands, span),
            Form::Call(function, arguments) => self.call(function, arguments, span),
            Form::OwnCall(function, arguments) => self.own_call(function, arguments, span),
            Form::If(parts) => self.choice(parts, span),
            Form::NoCase => Err(Fault::new(span, "`cases` needs a row, as in `A & \\text{if } condition`")),
        }
    }

    fn choice(&mut self, [condition, then, otherwise]: &'a [Expr; 3], span: &Span) -> Result<Id> {
        let condition = self.of_shape(condition, Shape::Condition)?;
        let earlier_step = self.first_step.take();
        let mut step_if_true = None;
        let branches = self.guarded(|checker| {
            let then = checker.expression(then)?;
            step_if_true = checker.first_step.take();
            let no_case = || Fault::new(span, "none of these cases holds; add a row with `otherwise`");
            let is_last = matches!(otherwise.form, Form::NoCase);
            Ok([
                then,
                if is_last {
                    checker.missing(no_case(), checker.graph[then].shape)?
                } else {
                    checker.expression(otherwise)?
                },
            ])
        })?;
        self.first_step =
            earlier_step.or_else(|| self.step_of_branch(condition, [step_if_true, self.first_step], span));
        let Some(([then, otherwise], shape)) = self.alike(branches) else {
            let [a, b] = branches.map(|id| words(self.graph[id].shape));
            return Err(Fault::new(
                span,
                format!("one branch is {a} and the other {b}; both must be the same kind of value"),
            ));
        };
        Ok(self.graph.node(Value::If { condition, then, otherwise }, shape, span))
    }

    /// The step of the branch that runs, which is NaN for one without a `prox`.
    fn step_of_branch(&mut self, condition: Id, steps: [Option<Id>; 2], span: &Span) -> Option<Id> {
        steps[0].or(steps[1])?;
        let none = self.graph.number(f64::NAN, span);
        let [then, otherwise] = steps.map(|step| step.unwrap_or(none));
        Some(self.graph.node(Value::If { condition, then, otherwise }, Shape::Number, span))
    }

    fn binary(&mut self, operator: Operator, [left, right]: &'a [Expr; 2], span: &Span) -> Result<Id> {
        if let Operator::And | Operator::Or = operator {
            let condition = self.of_shape(left, Shape::Condition)?;
            let second = self.guarded(|checker| checker.of_shape(right, Shape::Condition))?;
            let settled = self.flag(operator == Operator::Or, span);
            let [then, otherwise] = if operator == Operator::And { [second, settled] } else { [settled, second] };
            return Ok(self.graph.node(Value::If { condition, then, otherwise }, Shape::Condition, span));
        }
        let operands = [self.expression(left)?, self.expression(right)?];
        let [a, b] = operands;
        let is_vector = operands.map(|id| matches!(self.graph[id].shape, Shape::Vector(_)));
        match operator {
            Operator::Add | Operator::Subtract => self.sum(operator == Operator::Add, operands, [left, right], span),
            Operator::Multiply => self.product(operands, span),
            Operator::Divide if is_vector[1] => Err(Fault::new(
                span,
                "nothing can be divided by a vector; write `./` to divide by component, or divide by its norm(…)",
            )),
            Operator::Divide if is_vector[0] => {
                self.require_number(b, span).map(|()| self.graph.node(Value::Over(a, b), self.graph[a].shape, span))
            }
            Operator::Power if is_vector[0] || self.has_index_above(left, right) => {
                Err(Fault::new(span, advice_on_power(left, right)))
            }
            Operator::Power if is_vector[1] => {
                Err(Fault::new(span, "an exponent is a number; write `.^` for powers by component"))
            }
            Operator::Divide | Operator::DivideEach => self.by_component(Op::Divide, operands, span),
            Operator::Power | Operator::PowerEach => self.by_component(Op::Power, operands, span),
            Operator::Compare(relation) => self.comparison(relation, operands, span),
            _ if is_vector == [true; 2] => self.by_component(Op::Multiply, operands, span),
            _ => self.product(operands, span),
        }
    }

    fn require_number(&self, id: Id, span: &Span) -> Result<()> {
        if self.graph[id].shape == Shape::Condition {
            return Err(Fault::new(span, "a condition is no number; write `1 if condition else 0`"));
        }
        Ok(())
    }

    fn sum(&mut self, adds: bool, operands: [Id; 2], written: [&Expr; 2], span: &Span) -> Result<Id> {
        match self.alike(operands) {
            Some(([a, b], shape @ Shape::Vector(_))) => {
                Ok(self.graph.node(if adds { Value::Sum(a, b) } else { Value::Difference(a, b) }, shape, span))
            }
            Some((operands, shape)) => {
                operands.iter().try_for_each(|&id| self.require_number(id, span))?;
                let op = if adds { Op::Add } else { Op::Subtract };
                Ok(self.graph.node(Value::Arithmetic(op, operands[0], operands[1]), shape, span))
            }
            None => {
                let [a, b] = operands.map(|id| words(self.graph[id].shape));
                let is_unbraced_index = matches!(written[1].form, Form::Number(_))
                    && self.text[written[0].span.clone()].ends_with(['n', 'k']);
                let advice = if is_unbraced_index {
                    "an index such as n+1 needs braces, as in x_{n+1}"
                } else {
                    "a factor or a norm(…) may be missing"
                };
                Err(Fault::new(
                    span,
                    format!("{a} and {b} cannot be {}; {advice}", if adds { "added" } else { "subtracted" }),
                ))
            }
        }
    }

    fn product(&mut self, [a, b]: [Id; 2], span: &Span) -> Result<Id> {
        let (vector, factor) = match [a, b].map(|id| self.graph[id].shape) {
            [Shape::Vector(_), Shape::Vector(_)] => {
                return Err(Fault::new(
                    span,
                    "two vectors cannot be multiplied; write dot(u, v) for their inner product, or `.*` to multiply by component",
                ));
            }
            [Shape::Vector(_), _] => (a, b),
            [_, Shape::Vector(_)] => (b, a),
            _ => return self.by_component(Op::Multiply, [a, b], span),
        };
        self.require_number(factor, span)?;
        Ok(self.graph.node(Value::Times(vector, factor), self.graph[vector].shape, span))
    }

    /// An operation on two numbers, or on each component where one or both are vectors.
    pub(super) fn by_component(&mut self, op: Op, [a, b]: [Id; 2], span: &Span) -> Result<Id> {
        [a, b].iter().try_for_each(|&id| self.require_number(id, span))?;
        let shape = match [a, b].map(|id| self.graph[id].shape) {
            [Shape::Vector(one), Shape::Vector(other)] if one != other => {
                return Err(Fault::new(
                    span,
                    "one of these vectors is primal and the other dual; K(x) and KT(y) lead from one to the other",
                ));
            }
            [shape @ Shape::Vector(_), _] | [_, shape @ Shape::Vector(_)] => shape,
            [Shape::Number, Shape::Number] => Shape::Number,
            _ => Shape::Unknown,
        };
        Ok(self.graph.node(Value::Arithmetic(op, a, b), shape, span))
    }

    /// Whether this is `a^n` for an a that its own line writes with an index. Its n-th power would be `a_n^n`.
    fn has_index_above(&self, base: &Expr, exponent: &Expr) -> bool {
        let Form::Name(Name { word, index: Index::Unwritten }) = &base.form else { return false };
        let given = self.syntax.givens.iter().map(|given| &given.name);
        let mut defined = self.syntax.assignments().map(|line| &line.name).chain(given);
        mentions_n(exponent) && defined.any(|name| name.word == *word && name.index != Index::Unwritten)
    }

    fn comparison(&mut self, relation: Relation, operands: [Id; 2], span: &Span) -> Result<Id> {
        match (self.alike(operands), relation) {
            (Some(([a, b], Shape::Number | Shape::Unknown)), _) => {
                Ok(self.graph.node(Value::Compare(relation, a, b), Shape::Condition, span))
            }
            (Some(([a, b], Shape::Vector(_))), Relation::Equal | Relation::Unequal) => {
                let same = self.graph.node(Value::Same(a, b), Shape::Condition, span);
                Ok(if relation == Relation::Equal { same } else { self.not(same, span) })
            }
            _ => Err(Fault::new(
                span,
                "only two numbers can be compared, or two vectors by `==` and `!=`; a norm(…) may be missing",
            )),
        }
    }
}

fn mentions_n(expression: &Expr) -> bool {
    expression.contains(&|form| matches!(form, Form::Name(name) if name.word == "n"))
}

/// Papers also write an iterate's index above it.
fn advice_on_power(base: &Expr, exponent: &Expr) -> String {
    match &base.form {
        Form::Name(name) if mentions_n(exponent) && name.index == Index::Unwritten => {
            format!("`^` is a power, and never an index; write {0}_n, {0}_{{n+1}} or {0}_{{n-1}}", name.word)
        }
        _ => {
            "a vector has no power; write norm(z)^2 for its squared length, or `.^` for powers by component".to_owned()
        }
    }
}
