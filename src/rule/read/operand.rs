//! Reads what operators work on: numbers, names, calls, brackets, norms, fractions and cases.

use super::Parser;
use super::lex::Token;
use super::spelling::{Bracket, Sign};
use crate::rule::fault::{Fault, Result, Span};
use crate::rule::syntax::{Expr, Form, Index, Name, Operator};
use crate::rule::words;

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Result<Expr> {
        let span = self.span();
        let token = self.peek().clone();
        self.at += 1;
        let is_root = token == Token::Sign(Sign::Root) || self.lexer.text[span.clone()].starts_with("\\sqrt");
        let form = match token {
            _ if is_root && *self.peek() == Token::Sign(Sign::Open(Bracket::Square)) => {
                return Err(Fault::new(&span, "write another root than the square one as a power, such as a^(1/3)"));
            }
            Token::Number(value) => Form::Number(value),
            Token::Keyword(flag @ ("true" | "false")) => Form::Flag(flag == "true"),
            Token::Name(name) => self.named(name, &span)?,
            Token::Sign(Sign::Open(Bracket::Cases)) => return self.enclosed(&span, Bracket::Cases, Self::cases),
            Token::Sign(Sign::Open(Bracket::Angle)) => Form::Call("dot", self.arguments(&span, Bracket::Angle)?),
            Token::Sign(Sign::Open(bracket)) => {
                let inner = self.enclosed(&span, bracket, Self::expression)?;
                return Ok(Expr { span: self.span_from(span.start), ..inner });
            }
            Token::Sign(bar @ (Sign::Bar | Sign::DoubleBar)) => self.between_bars(bar, &span)?,
            Token::Sign(Sign::Root) => Form::Call("sqrt", vec![self.deeper(Self::operand)?]),
            Token::Sign(Sign::Fraction) => {
                Form::Binary(Operator::Divide, Box::new([self.deeper(Self::operand)?, self.deeper(Self::operand)?]))
            }
            _ => {
                self.at -= 1;
                return self.expected("a number, a name or a bracket");
            }
        };
        self.made(span.start, form)
    }

    /// Reads up to the bracket that closes the one at `opening`.
    fn enclosed<T>(
        &mut self,
        opening: &Span,
        bracket: Bracket,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer_bars = std::mem::take(&mut self.bars);
        let first = self.at;
        let inner = read(self);
        self.bars = outer_bars;
        if inner.is_ok() && self.eat_sign(Sign::Close(bracket)) {
            return inner;
        }
        // A bracket that is never closed swallows the lines after it, so a fault found there is not the cause.
        let mut depth = 1;
        let is_closed = self.lexer.tokens[first..].iter().any(|token| {
            depth += i32::from(matches!(token.0, Token::Sign(Sign::Open(_))))
                - i32::from(matches!(token.0, Token::Sign(Sign::Close(_))));
            depth == 0
        });
        if !is_closed {
            return Err(Fault::new(opening, format!("this bracket is never closed; add `{}`", bracket.closer())));
        }
        inner.and_then(|_| self.expected(&format!("`{}`", bracket.closer())))
    }

    fn arguments(&mut self, opening: &Span, bracket: Bracket) -> Result<Vec<Expr>> {
        self.enclosed(opening, bracket, |parser| {
            let mut arguments = vec![parser.expression()?];
            while parser.eat_sign(Sign::Comma) {
                arguments.push(parser.expression()?);
            }
            Ok(arguments)
        })
    }

    /// The arguments after the name of a function at `span`.
    fn call(&mut self, span: &Span, usage: &str) -> Result<Vec<Expr>> {
        let opening = self.span();
        let Token::Sign(Sign::Open(bracket @ (Bracket::Round | Bracket::Square | Bracket::Curly))) = *self.peek()
        else {
            return Err(Fault::new(span, format!("this is a function, and needs brackets: write {usage}")));
        };
        self.at += 1;
        self.arguments(&opening, bracket)
    }

    fn named(&mut self, name: Name, span: &Span) -> Result<Form> {
        let is_value = self.values.contains(&name.word);
        if !is_value && self.functions.contains(&name.word) {
            return Ok(Form::OwnCall(name.word.clone(), self.call(span, &format!("{}(…)", name.word))?));
        }
        let Some(function) = words::functions().find(|function| *function == name.word && !is_value) else {
            let word = if name.word == "k" && !is_value { "n".to_owned() } else { name.word };
            return Ok(Form::Name(Name { word, ..name }));
        };
        if name.index != Index::Unwritten {
            return Err(Fault::new(
                span,
                format!("`{function}` is a function, and has no index; write {}", words::usage(function)),
            ));
        }
        if function == "prox" && self.eat_sign(Sign::Subscript) {
            let (function, step) = self.subscript_of_prox()?;
            let mut arguments = self.call(span, "prox_{lambda g}(z)")?;
            arguments.push(step);
            return Ok(Form::Call(function, arguments));
        }
        Ok(Form::Call(function, self.call(span, &words::usage(function))?))
    }

    /// Reads `{\lambda_n g}` or `{\sigma h^*}`. Gives the function that it means, and the step.
    fn subscript_of_prox(&mut self) -> Result<(&'static str, Expr)> {
        let opening = self.span();
        let step = if self.eat_sign(Sign::Open(Bracket::Curly)) {
            // The g would be read as a function without brackets, so here it is a value.
            self.values.push("g".to_owned());
            let product = self.enclosed(&opening, Bracket::Curly, Self::sum);
            self.values.pop();
            product?
        } else {
            let (name, span) = self.name("the step and g, as in prox_{lambda g}(z)")?;
            self.made(span.start, Form::Name(name))?
        };
        let function_of = |factor: &Expr| match &factor.form {
            Form::Name(Name { word, index: Index::Unwritten }) if word == "g" => Some("prox"),
            Form::Name(Name { word, index: Index::Unwritten }) if word == "hstar" => Some("dual_prox"),
            _ => None,
        };
        Ok(match &step.form {
            _ if let Some(function) = function_of(&step) => (function, Expr { form: Form::Number(1.0), ..step }),
            Form::Binary(Operator::Multiply, factors) if let Some(function) = function_of(&factors[1]) => {
                (function, factors[0].clone())
            }
            _ => ("prox", step),
        })
    }

    fn between_bars(&mut self, bar: Sign, opening: &Span) -> Result<Form> {
        let is_norm = bar == Sign::DoubleBar;
        let is_k = *self.peek() == Token::Name(Name::new("K", Index::Unwritten));
        if is_norm && is_k && self.lexer.tokens.get(self.at + 1).is_some_and(|next| next.0 == Token::Sign(bar)) {
            self.at += 2;
            return Ok(Form::Name(Name::new("Knorm", Index::Unwritten)));
        }
        self.bars.push(bar);
        let inner = self.sum();
        self.bars.pop();
        let inner = inner?;
        if !self.eat_sign(bar) {
            return Err(Fault::new(opening, "this bar is never closed; add another after what it encloses"));
        }
        if self.eat_sign(Sign::Subscript) && !(is_norm && self.eat(&Token::Number(2.0))) {
            return Err(Fault::new(
                &self.span(),
                "a norm is the Euclidean one, with no index but _2; for others write sum(abs(z)) or max(abs(z))",
            ));
        }
        Ok(Form::Call(if is_norm { "norm" } else { "abs" }, vec![inner]))
    }

    /// Reads the rows of a `cases`, each `value & if condition`, as a chain of `if`.
    fn cases(&mut self) -> Result<Expr> {
        let start = self.span().start;
        if *self.peek() == Token::Sign(Sign::Close(Bracket::Cases)) {
            return self.made(start, Form::NoCase);
        }
        let value = self.sum()?;
        while self.eat_sign(Sign::Comma) || self.eat_sign(Sign::Column) {}
        if self.eat_keyword("otherwise") || self.eat_keyword("else") {
            self.eat_sign(Sign::Row);
            return Ok(value);
        }
        _ = self.eat_keyword("if") || self.eat_keyword("when");
        let condition = self.condition()?;
        if !self.eat_sign(Sign::Row) && *self.peek() != Token::Sign(Sign::Close(Bracket::Cases)) {
            return self.expected("`\\\\` after the condition of this case");
        }
        let otherwise = self.deeper(Self::cases)?;
        self.made(start, Form::If(Box::new([condition, value, otherwise])))
    }
}
