//! What a rule's parameters are without a run: their defaults, their ranges, and whether a value lies in its range.

use super::graph::Id;
use super::numbers::{Constants, Numbers, Setting};
use super::syntax::Given;
use super::typeset::{self, Dialect};
use super::{Rule, Target};
use crate::base::text::short;
use crate::base::{Error, Result};

/// A parameter as a form or the tuner sees it.
pub struct Described<'a> {
    pub given: &'a Given,
    /// Its symbol, with `_{…}` for a subscript.
    pub symbol: String,
    pub is_flag: bool,
    /// The default as a preset's formula, unless it needs other parameters or more than a formula can say.
    pub formula: Option<String>,
    /// The default at n = 1, where that needs no problem.
    pub first_value: Option<f64>,
    /// The ends of the range where all parameters have their defaults, as far as they need no problem.
    pub ends: [Option<f64>; 2],
}

/// A value that lies outside its range.
pub struct Breach {
    /// Such as "mu = 0.9".
    pub value: String,
    /// Such as "mu in (0, φ/2) = (0, 0.809)".
    pub condition: String,
}

impl Rule {
    pub fn parameters(&self) -> Vec<Described<'_>> {
        let settings = vec![None; self.syntax.givens.len()];
        let no_problem = |_| Err(Error::misfit("there is no problem"));
        let mut numbers = Numbers::new(&settings, &no_problem, Some(1.0));
        let mut value = |id: Id| numbers.value(&self.graph, id).ok().flatten();
        let described = self.syntax.givens.iter().zip(&self.graph.parameters).map(|(given, parameter)| Described {
            given,
            symbol: typeset::name(&given.name, Dialect::Marked),
            is_flag: given.is_flag(),
            formula: given.default.as_ref().and_then(|default| typeset::formula(default, &self.syntax)),
            first_value: value(parameter.value),
            ends: parameter.range.map_or([None; 2], |ends| ends.map(&mut value)),
        });
        described.collect()
    }

    /// The first breach of each range. A value that depends on n is tried in these `iterations`.
    pub fn breaches(
        &self,
        target: &Target,
        iterations: &[f64],
        is_passed_over: impl Fn(&str) -> bool,
    ) -> Result<Vec<Breach>> {
        let mut breaches = Vec::new();
        for place in (0..self.syntax.givens.len()).filter(|&place| !is_passed_over(&self.syntax.givens[place].field)) {
            match self.breach(place, target.settings, target.constants_aside, iterations) {
                Ok(breach) => breaches.extend(breach),
                Err(error) if error.is_cancelled() => return Err(error),
                // The range needs an L that this problem does not have.
                Err(_) => {}
            }
        }
        Ok(breaches)
    }

    fn breach(
        &self,
        place: usize,
        settings: &[Option<Setting>],
        constants: Constants,
        iterations: &[f64],
    ) -> Result<Option<Breach>> {
        let (given, parameter) = (&self.syntax.givens[place], &self.graph.parameters[place]);
        let Some((range, [low, high])) = given.range.as_ref().zip(parameter.range) else { return Ok(None) };
        let at = |n: Option<f64>| -> Result<Option<[f64; 3]>> {
            let mut numbers = Numbers::new(settings, constants, n);
            let [value, low, high] = [parameter.value, low, high].map(|id| numbers.value(&self.graph, id));
            Ok(value?.zip(low?).zip(high?).map(|((value, low), high)| [value, low, high]))
        };
        let varies = at(None)?.is_none();
        for &n in &iterations[..if varies { iterations.len() } else { 1 }] {
            crate::base::interrupt::check()?;
            let Some([value, low, high]) = at(Some(n))? else { break };
            // A sequence such as 1 − 10⁻ⁿ soon rounds to the end that it only tends to.
            let is_within = |excess: f64, end: f64, is_closed: bool| {
                excess < 0.0 || (is_closed || n > 1.0) && excess <= 1e-12 * end.abs()
            };
            if is_within(low - value, low, range.is_closed[0]) && is_within(value - high, high, range.is_closed[1]) {
                continue;
            }
            let written = typeset::range(range, Dialect::Plain);
            let worked_out =
                typeset::bracketed(range.is_closed, [low, high].map(|end| short(end, 4).replace("inf", "∞")));
            let both = if written == worked_out { written } else { format!("{written} = {worked_out}") };
            let when = if varies { format!(" at n = {n}") } else { String::new() };
            let field = &given.field;
            return Ok(Some(Breach {
                value: format!("{field} = {}{when}", short(value, 4)),
                condition: format!("{field} in {both}"),
            }));
        }
        Ok(None)
    }
}
