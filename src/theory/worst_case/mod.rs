//! A bound on a method over all problems of a class, by performance estimation.
//!
//! The method is not rewritten. `trace` runs it on the oracle of `ledger`, which answers with unit vectors, so that each
//! of its points is a known combination of unknown vectors. `conditions` says what the class asks of those vectors, which
//! is linear in their inner products. That makes a `programme`, whose maximum `interior_point` finds.
//!
//! The idea is Drori and Teboulle's (2014), and the conditions are Taylor, Hendrickx and Glineur's (2017).

mod conditions;
pub mod interior_point;
mod ledger;
pub mod programme;
mod schur;
mod trace;

use std::sync::Arc;

use interior_point::Solution;
use trace::Trace;

use super::Candidate;
use super::candidate::problem_of;
use crate::base::text::{counted, exact, grouped};
use crate::base::{Error, Halt, Result};
use crate::linalg::{distance, norm};
use crate::method::{self, rule};
use crate::metric::Metric;
use crate::preset::figure::WorstCase;
use crate::preset::{Class, Term};
use crate::problem::Problem;

/// The time for one bound grows with the cube of its conditions.
pub const MOST_CONDITIONS: usize = 2_600;
/// A method that asks its oracle more often than this, or takes more iterations, is not even traced.
const MOST_CALLS: u64 = 400;
/// A bound is given only if its error is below this, or where the bound is above 1, below this share of it.
const ACCURACY: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    /// It may be ∞.
    Known(f64),
    /// The programme could not be solved accurately enough.
    NotKnown,
}

/// A method that has been traced, and whose bound at each iteration can then be had.
pub struct Estimation {
    request: WorstCase,
    trace: Trace,
    /// For each iteration, whether the method has left a solution at which it began.
    has_strayed: Vec<bool>,
}

/// What a method says of itself that makes its coefficients depend on the answers.
fn declared_obstacle(candidate: &Candidate) -> Result<Option<&'static str>> {
    let args = candidate.args();
    let own = (args.name() == rule::NAME).then(|| rule::load(&args)).transpose()?;
    let rule = own.as_ref().or(method::family(&args).rule());
    let obstacles = [
        (rule.is_some_and(|rule| rule.has_search()), "it has a linesearch"),
        (rule.is_some_and(|rule| rule.has_half_space()), "it projects onto a half-space"),
        (!args.spec.is_user_defined() && args.flag("restart"), "it restarts"),
    ];
    Ok(obstacles.into_iter().find(|(applies, _)| *applies).map(|(_, obstacle)| obstacle))
}

fn too_large(request: &WorstCase, conditions: &str) -> Error {
    let iterations = counted(request.iterations, "iteration");
    let limit = grouped(MOST_CONDITIONS as u64);
    Error::misfit(format!("at {iterations} its programme has {conditions} conditions, and the limit is {limit}"))
}

/// A problem of the class with the solution 0, at which F is not 0 unless there is no g. Its matrix has the eigenvalues 1
/// and μ, and couples the two unknowns, so that a step along the set's normal shows in the other one too.
fn with_value_at_solution(request: &WorstCase) -> Result<Arc<Problem>> {
    let ([first, second], g) = match request.g {
        Term::Free => ([0, 0], "Free"),
        Term::Set => ([1, 0], "Box([0, -inf], inf)"),
        Term::Convex => ([1, 1], "Shifted(L1(1), [10, 10])"),
    };
    let [own, other] = [1.0, -1.0].map(|sign| exact((1.0 + sign * request.mu) / 2.0));
    let operator = format!(r#"["{first} + {own}*x[1] + {other}*x[2]", "{second} + {other}*x[1] + {own}*x[2]"]"#);
    let f = format!(r#"objective: "{first}*x[1] + {second}*x[2] + {own}*norm(x)^2/2 + {other}*x[1]*x[2]","#);
    let f = if request.class == Class::Convex { f.as_str() } else { "" };
    problem_of(&format!("Formula(size: 2, operator: {operator}, {f} g: {g}, lipschitz: 1)"))
}

/// Runs the method from the solution of that problem. Gives how often it asked its oracle, and for each iteration whether
/// the metric is above 0. A larger F(x\*) then makes that as large as one likes.
fn run_from_solution(candidate: &Candidate, request: &WorstCase) -> Result<(u64, Vec<bool>)> {
    let mut before = [0.0; 2];
    let mut stepper = candidate.start(&with_value_at_solution(request)?, &before, 1)?;
    let mut has_strayed = Vec::new();
    for _ in 0..request.iterations {
        let x = match stepper.step() {
            Ok(x) => [x[0], x[1]],
            // Only a method that divides by a norm breaks down here, and its trace will refuse it.
            Err(Halt::Diverged(_) | Halt::Stalled(_)) => before,
            Err(halt) => return Err(halt.into()),
        };
        let error = match (request.y, request.g) {
            (Metric::Change, _) => distance(&x, &before),
            (Metric::Gap, Term::Set) => norm(&[x[0].max(0.0), x[1]]),
            _ => norm(&x),
        };
        has_strayed.push(error > 1e-9);
        before = x;
    }
    Ok((stepper.oracle.counts.f_evals() + stepper.oracle.counts.prox_evals(), has_strayed))
}

impl Estimation {
    /// Refuses, with the reason, a method that has no bound of this kind, and one whose programme is too large.
    pub fn new(candidate: &Candidate, request: &WorstCase) -> Result<Self> {
        if let Some(obstacle) = declared_obstacle(candidate)? {
            return Err(Error::misfit(obstacle));
        }
        let (calls, has_strayed) = run_from_solution(candidate, request)?;
        if calls > MOST_CALLS {
            let samples = calls as usize / 2;
            let conditions = conditions::count([samples, if request.g == Term::Free { 1 } else { samples }]);
            return Err(too_large(request, &format!("about {}", grouped(conditions as u64))));
        }
        if request.iterations as u64 > MOST_CALLS {
            return Err(Error::misfit(format!("a worst case has at most {MOST_CALLS} iterations")));
        }
        // At x* a method may spare itself a value of F, and what it reports may ask the oracle too.
        let trace = Trace::of(candidate, request, 2 * calls as usize + 2 * request.iterations + 8)?;
        trace.require_fixed_coefficients(candidate, request)?;
        let estimation = Self { request: request.clone(), trace, has_strayed };
        // The metric may take one more sample of each kind.
        let counts = estimation.trace.ledger.counts();
        let further = usize::from(matches!(request.y, Metric::NaturalResidual | Metric::Gap));
        match conditions::count([counts[0] + further, counts[1] + further * usize::from(request.g != Term::Free)]) {
            conditions if conditions > MOST_CONDITIONS => Err(too_large(request, &grouped(conditions as u64))),
            _ => Ok(estimation),
        }
    }

    /// The bound after n iterations, from 1.
    pub fn bound(&self, n: usize) -> Result<Bound, Halt> {
        let Trace { ledger, iterates, counts, .. } = &self.trace;
        let programme =
            conditions::programme(&self.request, ledger.earlier(counts[n]), [&iterates[n - 1], &iterates[n]])?;
        let solution =
            programme.filter(|_| !self.has_strayed[n - 1]).map(|programme| interior_point::solve(&programme));
        let Solution::Value { value, error } = solution.unwrap_or(Ok(Solution::Unbounded))? else {
            return Ok(Bound::Known(f64::INFINITY));
        };
        let metric = |value: f64| if self.request.y == Metric::Gap { value.max(0.0) } else { value.max(0.0).sqrt() };
        let bound = metric(value);
        let error = (metric(value + error) - bound).max(bound - metric(value - error));
        let is_accurate = value.is_finite() && error <= ACCURACY * bound.max(1.0);
        Ok(if is_accurate { Bound::Known(bound) } else { Bound::NotKnown })
    }
}
