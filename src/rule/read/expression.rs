//! Reads the operators of an expression, from the one that binds loosest to the one that binds tightest.

use super::Parser;
use super::lex::Token;
use super::spelling::Sign;
use crate::rule::fault::{Fault, Result};
use crate::rule::syntax::{Expr, Form, Operator, Relation};

/// How deep an expression may be. Each operator of a long sum counts as a level.
pub const DEEPEST: usize = 60;

impl Parser<'_> {
    /// An expression that began at `start`, and ends with the last token that was read.
    pub(super) fn made(&self, start: usize, form: Form) -> Result<Expr> {
        let depth = 1 + form.parts().iter().map(|part| part.depth).max().unwrap_or(0);
        let span = self.span_from(start);
        if depth > DEEPEST { Err(too_deep(&span)) } else { Ok(Expr { span, form, depth }) }
    }

    pub(super) fn joined(&self, operator: Operator, left: Expr, right: Expr) -> Result<Expr> {
        self.made(left.span.start, Form::Binary(operator, Box::new([left, right])))
    }

    /// Reads one level deeper. Every way in which the reading can call itself passes through here.
    pub(super) fn deeper(&mut self, read: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth == DEEPEST {
            return Err(too_deep(&self.span()));
        }
        self.depth += 1;
        let expression = read(self);
        self.depth -= 1;
        expression
    }

    pub(super) fn expression(&mut self) -> Result<Expr> {
        let value = self.condition()?;
        if !self.eat_keyword("if") {
            return Ok(value);
        }
        let condition = self.condition()?;
        self.require_keyword("else", "A if condition else B")?;
        let otherwise = self.deeper(Self::expression)?;
        self.made(value.span.start, Form::If(Box::new([condition, value, otherwise])))
    }

    pub(super) fn condition(&mut self) -> Result<Expr> {
        let mut either = self.conjunction()?;
        while self.eat_keyword("or") {
            let other = self.conjunction()?;
            either = self.joined(Operator::Or, either, other)?;
        }
        Ok(either)
    }

    fn conjunction(&mut self) -> Result<Expr> {
        let mut both = self.negation()?;
        while self.eat_keyword("and") {
            let other = self.negation()?;
            both = self.joined(Operator::And, both, other)?;
        }
        Ok(both)
    }

    fn negation(&mut self) -> Result<Expr> {
        let start = self.span().start;
        if !self.eat_keyword("not") {
            return self.comparison();
        }
        let inner = self.deeper(Self::negation)?;
        self.made(start, Form::Not(Box::new(inner)))
    }

    /// `0 < a < 1` is two comparisons, and `n is odd` is `odd(n)`.
    fn comparison(&mut self) -> Result<Expr> {
        let mut left = self.sum()?;
        if self.eat_keyword("is") {
            let parity = ["odd", "even"]
                .into_iter()
                .find(|parity| matches!(self.peek(), Token::Name(name) if name.word == *parity));
            let Some(parity) = parity else { return self.expected("`odd` or `even`") };
            self.at += 1;
            return self.made(left.span.start, Form::Call(parity, vec![left]));
        }
        let mut all = None;
        while let Some(relation) = self.relation() {
            // Both comparisons hold a copy of the middle, so chains within chains would double at each level.
            if all.is_some() && left.contains(&|form| matches!(form, Form::Binary(Operator::Compare(_), _))) {
                let message = "the middle of a chain such as `0 < a < 1` cannot hold a comparison; give it a name";
                return Err(Fault::new(&left.span, message));
            }
            let right = self.sum()?;
            let pair = self.joined(Operator::Compare(relation), std::mem::replace(&mut left, right.clone()), right)?;
            all = Some(if let Some(earlier) = all { self.joined(Operator::And, earlier, pair)? } else { pair });
        }
        Ok(all.unwrap_or(left))
    }

    fn relation(&mut self) -> Option<Relation> {
        let Token::Sign(sign) = self.peek() else { return None };
        let relation = match sign {
            Sign::Less => Relation::Less,
            Sign::AtMost => Relation::AtMost,
            Sign::Greater => Relation::Greater,
            Sign::AtLeast => Relation::AtLeast,
            Sign::Same | Sign::Equals => Relation::Equal,
            Sign::Unequal => Relation::Unequal,
            _ => return None,
        };
        self.at += 1;
        Some(relation)
    }

    pub(super) fn sum(&mut self) -> Result<Expr> {
        let mut sum = self.product()?;
        loop {
            let operator = match self.peek() {
                Token::Sign(Sign::Plus) => Operator::Add,
                Token::Sign(Sign::Minus) => Operator::Subtract,
                _ => return Ok(sum),
            };
            self.at += 1;
            let term = self.product()?;
            sum = self.joined(operator, sum, term)?;
        }
    }

    /// Neighbours multiply, at the level of `*`.
    fn product(&mut self) -> Result<Expr> {
        let mut product = self.signed()?;
        let mut divisor_start = None;
        loop {
            let written = match self.peek() {
                Token::Sign(Sign::Times) => Some(Operator::Multiply),
                Token::Sign(Sign::Over) => Some(Operator::Divide),
                Token::Sign(Sign::TimesEach) => Some(Operator::MultiplyEach),
                Token::Sign(Sign::OverEach) => Some(Operator::DivideEach),
                _ if self.is_at_operand() => None,
                _ => return Ok(product),
            };
            let start = self.span().start;
            if [self.at - 1, self.at].iter().all(|&at| matches!(self.lexer.tokens[at].0, Token::Number(_))) {
                let message = "two numerals stand side by side; join them, as in 10000, or write `*` between them";
                return Err(Fault::new(&self.span(), message));
            }
            self.at += usize::from(written.is_some());
            let factor = self.signed()?;
            if let (None, Some(divisor_start)) = (written, divisor_start) {
                let message = "`a/b c` can be read in two ways; write `(a/b) c` or `a/(b c)`";
                return Err(Fault::new(&self.span_from(divisor_start), message));
            }
            divisor_start = matches!(written, Some(Operator::Divide | Operator::DivideEach)).then_some(start);
            product = self.joined(written.unwrap_or(Operator::Multiply), product, factor)?;
        }
    }

    /// Whether a neighbour follows a value that has just ended. A bar closes one of its kind that is open.
    fn is_at_operand(&self) -> bool {
        match self.peek() {
            Token::Number(_) | Token::Name(_) | Token::Sign(Sign::Open(_) | Sign::Fraction | Sign::Root) => true,
            Token::Sign(bar @ (Sign::Bar | Sign::DoubleBar)) => self.bars.last() != Some(bar),
            _ => false,
        }
    }

    fn signed(&mut self) -> Result<Expr> {
        let start = self.span().start;
        if self.eat_sign(Sign::Plus) {
            self.deeper(Self::signed)
        } else if self.eat_sign(Sign::Minus) {
            let inner = self.deeper(Self::signed)?;
            self.made(start, Form::Negative(Box::new(inner)))
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Result<Expr> {
        let base = self.deeper(Self::operand)?;
        let operator = match self.peek() {
            Token::Sign(Sign::Power) => Operator::Power,
            Token::Sign(Sign::PowerEach) => Operator::PowerEach,
            _ => return Ok(base),
        };
        self.at += 1;
        let exponent = self.deeper(Self::signed)?;
        self.joined(operator, base, exponent)
    }
}

fn too_deep(span: &crate::rule::fault::Span) -> Fault {
    Fault::new(
        span,
        format!("this is more than {DEEPEST} levels deep, or terms long; give a part of it a name of its own"),
    )
}
