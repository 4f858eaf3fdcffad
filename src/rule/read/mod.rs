//! From a rule's text to its [`Syntax`].
//!
//! `lex` makes tokens, with `names` and the tables of `spelling`. After that, plain text and LaTeX are the same. This
//! file reads whole lines, and `expression` what stands within them.

mod expression;
mod lex;
mod names;
mod operand;
mod spelling;

use lex::{Lexer, Token};
use spelling::{Bracket, Sign};

use super::fault::{Fault, Result, Span};
use super::syntax::{
    Assignment, Check, Expr, Form, Function, Given, Index, Line, Name, Operator, Range, Relation, Reported, Search,
    Syntax,
};
use crate::base::text::{excerpt, suggestion};

pub fn read(text: &str) -> Result<Syntax> {
    let lexer = Lexer::read(text)?;
    let syntax = Syntax { title: lexer.title.clone(), source: lexer.source.clone(), ..Syntax::default() };
    let mut parser =
        Parser { lexer, at: 0, values: Vec::new(), functions: Vec::new(), bars: Vec::new(), depth: 0, syntax };
    parser.find_own_names();
    if let Some(span) = parser.lexer.indices_in_k.first().filter(|_| parser.values.iter().any(|name| name == "k")) {
        return Err(Fault::new(span, "this rule defines k, so write its indices in n"));
    }
    while parser.at < parser.lexer.tokens.len() {
        if !parser.eat(&Token::LineEnd) {
            parser.line()?;
            parser.end_of_line()?;
        }
    }
    Ok(parser.syntax)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The place of the next token.
    at: usize,
    /// The names that the rule gives a value, which hide the language's.
    values: Vec<String>,
    /// The names of its own functions. A name before a bracket is a call only if it is a function.
    functions: Vec<String>,
    /// The bars of norms and absolute values that are open within the innermost bracket.
    bars: Vec<Sign>,
    /// How deep the reading of an expression has gone.
    depth: usize,
    syntax: Syntax,
}

impl Parser<'_> {
    /// Looks ahead for the names that lines define, since a line may use one that a later line defines.
    fn find_own_names(&mut self) {
        for line in self.lexer.tokens.split(|token| token.0 == Token::LineEnd) {
            let token = |place: usize| line.get(place).map(|token| &token.0);
            for place in (0..line.len()).filter(|_| token(0) != Some(&Token::Keyword("report"))) {
                let Some(Token::Name(name)) = token(place) else { continue };
                let is_defined = match (place.checked_sub(1).and_then(token), token(place + 1)) {
                    (None, Some(Token::Sign(Sign::Open(_)))) => {
                        self.functions.push(name.word.clone());
                        false
                    }
                    (None | Some(Token::Keyword("given" | "optional" | "search" | "watch")), _) => true,
                    (Some(Token::Sign(Sign::Comma | Sign::Semicolon)), Some(Token::Sign(Sign::Equals))) => true,
                    _ => false,
                };
                self.values.extend(is_defined.then(|| name.word.clone()));
            }
        }
    }

    fn peek(&self) -> &Token {
        self.lexer.tokens.get(self.at).map_or(&Token::LineEnd, |token| &token.0)
    }

    /// The place of the next token.
    fn span(&self) -> Span {
        self.lexer.tokens[self.at.min(self.lexer.tokens.len() - 1)].1.clone()
    }

    /// From `start` to the end of the last token that was read.
    fn span_from(&self, start: usize) -> Span {
        start..self.lexer.tokens[self.at.saturating_sub(1)].1.end.max(start)
    }

    fn eat(&mut self, token: &Token) -> bool {
        let is_there = self.peek() == token;
        self.at += usize::from(is_there);
        is_there
    }

    fn eat_sign(&mut self, sign: Sign) -> bool {
        self.eat(&Token::Sign(sign))
    }

    fn eat_keyword(&mut self, keyword: &'static str) -> bool {
        self.eat(&Token::Keyword(keyword))
    }

    /// The fault that the next token is not what is `wanted`.
    fn expected<T>(&self, wanted: &str) -> Result<T> {
        let span = self.span();
        let found = match self.peek() {
            Token::LineEnd => "the line ends".to_owned(),
            _ => format!("here is `{}`", excerpt(&self.lexer.text[span.clone()])),
        };
        let is_subscript = *self.peek() == Token::Sign(Sign::Subscript);
        let advice = if is_subscript { "; only a name has an index, and [a]_+ is written max(a, 0)" } else { "" };
        Err(Fault::new(&span, format!("expected {wanted}, and {found}{advice}")))
    }

    fn require_keyword(&mut self, keyword: &'static str, example: &str) -> Result<()> {
        if self.eat_keyword(keyword) { Ok(()) } else { self.expected(&format!("`{keyword}`, as in `{example}`")) }
    }

    /// Papers also put two formulas on one line, with a comma between them.
    fn end_of_line(&mut self) -> Result<()> {
        match self.peek() {
            Token::LineEnd | Token::Sign(Sign::Comma | Sign::Semicolon) => self.at += 1,
            Token::Sign(Sign::Close(_)) => {
                return Err(Fault::new(&self.span(), "this bracket closes none that is open"));
            }
            Token::Sign(Sign::Equals) => {
                return Err(Fault::new(&self.span(), "a line has one `=`; give each name a line of its own"));
            }
            _ => return self.expected("an operator, or the end of the line"),
        }
        Ok(())
    }

    fn line(&mut self) -> Result<()> {
        let is_function =
            matches!(self.lexer.tokens.get(self.at + 1), Some((Token::Sign(Sign::Open(Bracket::Round)), _)));
        let keyword = if let Token::Keyword(keyword) = self.peek() { *keyword } else { "" };
        self.at += usize::from(!keyword.is_empty());
        match keyword {
            "given" | "optional" => self.given(keyword == "optional").map(|given| self.syntax.givens.push(given)),
            "search" => self.search().map(|search| self.syntax.lines.push(Line::Search(Box::new(search)))),
            "report" => self.report(),
            "watch" => self.assignment().map(|watch| self.syntax.watches.push(watch)),
            "check" => self.check().map(|check| self.syntax.checks.push(check)),
            "" if is_function => self.function().map(|function| self.syntax.functions.push(function)),
            "" => self.assignment().map(|assignment| match assignment.name.index {
                Index::Fixed(_) => self.syntax.starts.push(assignment),
                _ => self.syntax.lines.push(Line::Assignment(assignment)),
            }),
            _ => {
                self.at -= 1;
                let advice = match keyword {
                    "if" | "else" => "write a choice on one line, as `a_n = A if condition else B`",
                    "until" => "no `search` is open",
                    _ => "it is a word of the language, so choose another name",
                };
                Err(Fault::new(&self.span(), format!("a line cannot begin with `{keyword}`; {advice}")))
            }
        }
    }

    fn name(&mut self, wanted: &str) -> Result<(Name, Span)> {
        let Token::Name(name) = self.peek().clone() else { return self.expected(wanted) };
        let span = self.span();
        self.at += 1;
        Ok((name, span))
    }

    fn assignment(&mut self) -> Result<Assignment> {
        let (name, span) = self.name("a name, as in `y_n = …`")?;
        let word = &name.word;
        match self.peek() {
            Token::Sign(Sign::Equals) => self.at += 1,
            Token::Sign(Sign::Power) => {
                return Err(Fault::new(
                    &self.span(),
                    format!("`^` is a power, and never an index; write {word}_{{n+1}} or {word}_n"),
                ));
            }
            Token::Sign(Sign::Plus) => {
                return Err(Fault::new(&self.span(), format!("this index needs braces: write {word}_{{n+1}}")));
            }
            _ => return self.expected(&format!("`=` after `{name}` (a remark goes after #)")),
        }
        Ok(Assignment { name, span, value: self.expression()? })
    }

    fn function(&mut self) -> Result<Function> {
        let (Name { word: name, index }, span) = self.name("a name")?;
        self.at += 1;
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.eat_sign(Sign::Comma) {
            match self.name("the name of an argument, as in `h(z) = …`")? {
                (Name { word, index: Index::Unwritten }, _) if !arguments.contains(&word) => arguments.push(word),
                (_, span) => return Err(Fault::new(&span, "each argument has a name of its own, without an index")),
            }
        }
        if !(self.eat_sign(Sign::Close(Bracket::Round)) && self.eat_sign(Sign::Equals)) {
            return self.expected("`) =`, as in `h(z) = …`");
        }
        if index != Index::Unwritten {
            return Err(Fault::new(&span, format!("a function has no index; write {name}(…), which may use n")));
        }
        // Within the function, its arguments hide other names too.
        let known = self.values.len();
        self.values.extend_from_slice(&arguments);
        let value = self.expression()?;
        self.values.truncate(known);
        Ok(Function { name, span, arguments, value })
    }

    fn given(&mut self, is_optional: bool) -> Result<Given> {
        let (name, span) = self.name("a name, as in `given mu = 0.5 in (0, 1)`")?;
        let field = match name.index {
            _ if self.eat_keyword("as") => self.name("the name of its field in a preset")?.0.to_string(),
            Index::Fixed(index) => format!("{}{index}", name.word).replace('-', "m"),
            _ => name.word.clone(),
        };
        let default = (!is_optional && self.eat_sign(Sign::Equals)).then(|| self.expression()).transpose()?;
        let range = self.eat_keyword("in").then(|| self.range()).transpose()?;
        if !matches!(self.peek(), Token::LineEnd) {
            return self
                .expected("the end of the line; write one parameter to a line, as in `given mu = 0.5 in (0, 1)`");
        }
        let line = span.start..=self.span().start;
        let comment = self.lexer.comments.iter().find(|comment| line.contains(&comment.start));
        let meaning = comment.map_or("", |comment| self.lexer.text[comment.clone()].trim()).to_owned();
        Ok(Given { name, span, field, default, is_optional, range, meaning })
    }

    /// Either end takes either bracket, so `]0, 1[` is not read, and `(0, 1]` is.
    fn range(&mut self) -> Result<Range> {
        const WANTED: &str = "a range such as (0, 1) or [0, 1)";
        let has_low = self.eat_sign(Sign::Open(Bracket::Square));
        if !has_low && !self.eat_sign(Sign::Open(Bracket::Round)) {
            return self.expected(WANTED);
        }
        let low = self.expression()?;
        if !self.eat_sign(Sign::Comma) {
            return self.expected(WANTED);
        }
        let high = self.expression()?;
        let has_high = self.eat_sign(Sign::Close(Bracket::Square));
        if !has_high && !self.eat_sign(Sign::Close(Bracket::Round)) {
            return self.expected("`)` or `]`, to close the range");
        }
        Ok(Range { ends: [low, high], is_closed: [has_low, has_high] })
    }

    fn search(&mut self) -> Result<Search> {
        const EXAMPLE: &str = "search lambda from 1 by 0.5";
        let (name, span) = self.name(&format!("a name, as in `{EXAMPLE}`"))?;
        self.require_keyword("from", EXAMPLE)?;
        let first = Assignment { name, span, value: self.expression()? };
        self.require_keyword("by", EXAMPLE)?;
        let factor = self.expression()?;
        let mut lines = Vec::new();
        while !self.eat_keyword("until") {
            self.end_of_line()?;
            match self.peek() {
                Token::Keyword("until") => {}
                Token::Keyword("search") => {
                    return Err(Fault::new(
                        &self.span(),
                        "a search cannot stand within another; end the first with `until`",
                    ));
                }
                Token::Name(_) => lines.push(self.assignment()?),
                _ => {
                    return Err(Fault::new(
                        &first.span,
                        "this search has no end; after its lines, write `until` and a condition",
                    ));
                }
            }
        }
        Ok(Search { first, factor, lines, until: self.expression()? })
    }

    fn report(&mut self) -> Result<()> {
        loop {
            let Assignment { name, span, value } = self.assignment()?;
            let words = Reported::ALL.map(Reported::word);
            let Some(reported) = Reported::ALL.into_iter().find(|reported| reported.word() == name.to_string()) else {
                return Err(Fault::new(
                    &span,
                    format!("there is no `{name}` to report; {}", suggestion(&name.word, words)),
                ));
            };
            if self.syntax.reports.iter().any(|earlier| earlier.0 == reported) {
                return Err(Fault::new(&span, format!("`{name}` is reported twice; leave one out")));
            }
            self.syntax.reports.push((reported, value));
            if !self.eat_sign(Sign::Comma) {
                return Ok(());
            }
        }
    }

    fn check(&mut self) -> Result<Check> {
        let Expr { span, form, .. } = self.expression()?;
        let Form::Binary(Operator::Compare(relation @ (Relation::AtMost | Relation::AtLeast)), sides) = form else {
            return Err(Fault::new(
                &span,
                "a check is one inequality, `A <= B` or `A >= B`; a condition follows after `when`",
            ));
        };
        let when = self.eat_keyword("when").then(|| self.expression()).transpose()?;
        Ok(Check { span: self.span_from(span.start), sides: *sides, is_at_most: relation == Relation::AtMost, when })
    }
}
