//! The methods. Each file holds a method or a family of them, and one entry in [`ALL`] adds it.
//!
//! A [`Family`] declares a method's name and parameters. Most methods are then a rule, in `rule/builtin/` at the top of
//! the library, and need no more. Rust is for what a rule cannot say, for the four papers' own methods, and where it is
//! much quicker. There `build` reads the parameters and allocates the vectors, and [`Method::step`] does one iteration
//! and allocates nothing.
//!
//! A method knows nothing of stopping, counting, timing or printing. It asks its oracle for F and the prox, and gets
//! constants such as L through a [`SetupCost`], so that a figure of times can say what it was handed.

mod ada_pgm;
mod adaptive_proximal_gradient;
mod admm;
mod alternating_subgradient;
mod anderson;
mod anderson_extragradient;
mod average;
mod contraction;
mod curvature;
mod extra_anchored;
mod extragradient;
mod extragradient_plus;
mod fast_extragradient;
mod fast_optimistic;
mod fista;
mod forward_backward;
mod golden_ratio;
mod graal;
pub mod guarantee;
mod interface;
mod lbfgs;
mod linesearch;
mod mirror_prox;
mod mixing;
mod needs;
mod panoc;
pub mod pegm;
mod pogm;
mod popov;
mod primal_dual;
pub mod python;
mod reflected;
mod relaxed_tseng;
pub mod rule;
mod script;
mod setup_cost;
mod sparsa;
mod steps;
mod strong;
mod theory;
mod tseng;
mod warning;

pub use interface::{Method, Points, Residual};
pub use needs::Need;
pub use setup_cost::SetupCost;
pub use warning::Warning;

use std::cell::RefCell;
use std::sync::Arc;

use guarantee::Guarantee;

use crate::base::{Error, ErrorKind, Result};
use crate::linalg::Stream;
use crate::problem::Problem;
use crate::schema::{self, Args, Kind, Readings, Spec};
use crate::script::Script;

pub static ALL: &[&Family] = &[
    &rule::FAMILY,
    &graal::FAMILY,
    &golden_ratio::GRADS,
    &golden_ratio::AGRAAL,
    &golden_ratio::EGRAAL,
    &forward_backward::FORWARD_BACKWARD,
    &fista::FISTA,
    &fista::BACKTRACKING,
    &pogm::FAMILY,
    &adaptive_proximal_gradient::ADAPTIVE,
    &ada_pgm::FAMILY,
    &sparsa::FAMILY,
    &panoc::FAMILY,
    &anderson::FAMILY,
    &linesearch::FORWARD_BACKWARD,
    &forward_backward::ARMIJO,
    &linesearch::TSENG,
    &pegm::FIRST,
    &pegm::SECOND,
    &pegm::THIRD,
    &tseng::INERTIAL,
    &tseng::PLAIN,
    &relaxed_tseng::RELAXED,
    &relaxed_tseng::DOUBLE,
    &extragradient::PLAIN,
    &extragradient_plus::FAMILY,
    &anderson_extragradient::FAMILY,
    &mirror_prox::FAMILY,
    &extragradient::SUBGRADIENT,
    &extragradient::HALPERN,
    &extragradient::ANCHORED,
    &popov::PLAIN,
    &popov::SUBGRADIENT,
    &alternating_subgradient::ALTERNATING,
    &contraction::PLAIN,
    &contraction::GOLDEN,
    &contraction::ALTERNATING,
    &strong::tseng::MANN,
    &strong::tseng::VISCOSITY,
    &strong::tseng::ARMIJO_MANN,
    &strong::tseng::INERTIAL_MANN,
    &strong::tseng::INERTIAL_VISCOSITY,
    &strong::subgradient::ARMIJO_VISCOSITY,
    &strong::subgradient::INERTIAL_VISCOSITY,
    &strong::subgradient::INERTIAL_MANN,
    &strong::contraction::ARMIJO_MANN,
    &strong::contraction::ARMIJO_VISCOSITY,
    &strong::contraction::INERTIAL_MANN,
    &strong::contraction::INERTIAL_VISCOSITY,
    &strong::subgradient::INERTIAL_VISCOSITY_CONTRACTION,
    &strong::contraction::BILEVEL,
    &reflected::FORWARD_REFLECTED,
    &reflected::REFLECTED,
    &reflected::SHADOW,
    &extra_anchored::EXTRA_ANCHORED,
    &fast_extragradient::FAMILY,
    &reflected::ACCELERATED,
    &fast_optimistic::FAST_OPTIMISTIC,
    &primal_dual::chambolle_pock::PLAIN,
    &primal_dual::linesearch::EXTRAPOLATED,
    &primal_dual::golden::FAMILY,
    &primal_dual::linesearch::GOLDEN,
    &primal_dual::chambolle_pock::CONDAT_VU,
    &primal_dual::chambolle_pock::PD3O,
    &primal_dual::splitting::DAVIS_YIN,
    &primal_dual::splitting::HALF_FORWARD,
    &admm::FAMILY,
    &script::SCRIPT,
    &python::FAMILY,
];

pub const METHOD: Kind = Kind::Choice(|| ALL.iter().map(|family| &family.spec).collect());

/// Where a method begins.
pub struct Start<'a> {
    pub problem: &'a Arc<Problem>,
    /// x₁
    pub first: &'a [f64],
    /// x₀, where the preset gives one.
    pub previous: Option<&'a [f64]>,
    /// The run's, after the problem and the starts were drawn.
    pub stream: &'a Stream,
    /// The method gets L through this.
    pub setup_cost: &'a SetupCost,
    /// What a rule's `watch` and `check` lines compare with. Without it those lines are left out.
    pub references: Option<&'a rule::References<'a>>,
    /// Whether its parameters are held to their bounds. That takes a millisecond for formulas in n, so a map or a hunt,
    /// which sets a method up thousands of times and reads no warning, leaves it out.
    pub checks_bounds: bool,
    /// What the method finds to lie outside its theory as it is set up.
    pub warnings: RefCell<Vec<Warning>>,
}

impl Start<'_> {
    fn warn(&self, warning: Warning) {
        self.warnings.borrow_mut().push(warning);
    }

    /// Warns a method that works by component, if the components here are not the values that its author expects.
    fn warn_of_components(&self, subject: &str) {
        if self.problem.mesh.is_some() {
            self.warn(Warning::Other(format!(
                "{subject}, and in a function space it sees √h·x(t) for the width h of a cell; only sums of vectors, \
                 `norm` and `dot` mean there what they should"
            )));
        }
    }

    fn x1(&self) -> Vec<f64> {
        self.first.to_vec()
    }

    pub fn x0(&self) -> Vec<f64> {
        self.previous.unwrap_or(self.first).to_vec()
    }

    fn zeros(&self) -> Vec<f64> {
        steps::written_zeros(self.first.len())
    }
}

type Build = fn(&Args, &Start) -> Result<Box<dyn Method>>;

/// A method as a preset names it.
pub struct Family {
    pub spec: Spec,
    /// What it needs of a problem. Without that it is refused.
    pub needs: Option<Need>,
    /// What its theory needs of a problem. Without that it runs, with a warning.
    pub theory_needs: Option<Need>,
    /// None where no proof is known to us.
    pub guarantee: Option<Guarantee>,
    /// What the reader of a ranking must know of it.
    pub caveat: &'static str,
    /// Its lines as a rule, where the language can say it.
    lines: Option<&'static str>,
    /// None for a method that runs as its rule.
    build: Option<Build>,
}

impl Family {
    const fn new(spec: Spec, build: Build) -> Self {
        Self { build: Some(build), ..Self::declared(spec) }
    }

    const fn declared(spec: Spec) -> Self {
        Self {
            spec: Spec { shared: &[average::PARAM], ..spec },
            needs: None,
            theory_needs: None,
            guarantee: None,
            caveat: "",
            lines: None,
            build: None,
        }
    }

    /// A method that is its rule.
    const fn of_rule(spec: Spec, lines: &'static str) -> Self {
        Self::declared(spec).written_as(lines)
    }

    /// A method in Rust that has a rule too. A test holds the two equal.
    const fn written_as(self, lines: &'static str) -> Self {
        Self { lines: Some(lines), ..self }
    }

    fn build(&self, args: &Args, start: &Start) -> Result<Box<dyn Method>> {
        match self.build {
            Some(build) => build(args, start),
            None => rule::build(self.rule().expect("a method has Rust or a rule"), args, start),
        }
    }

    const fn needs(self, need: Need) -> Self {
        Self { needs: Some(need), ..self }
    }

    const fn theory_needs(self, need: Need) -> Self {
        Self { theory_needs: Some(need), ..self }
    }

    const fn guarantees(self, guarantee: Guarantee) -> Self {
        Self { guarantee: Some(guarantee), ..self }
    }
}

pub fn named(name: &str) -> Option<&'static Family> {
    ALL.iter().copied().find(|family| family.spec.name == name)
}

pub fn family(args: &Args) -> &'static Family {
    named(args.name()).expect("completion checked the name")
}

/// Whether the built-in method of this name runs as a rule that has `word`.
pub fn gives_metric(name: &str, word: &str) -> bool {
    named(name).filter(|family| family.build.is_none()).and_then(Family::rule).is_some_and(|rule| rule.has_name(word))
}

/// What is proved of a built-in method, as a sentence. None for all else, such as a problem or a script.
pub fn what_is_proved(spec: &Spec) -> Option<String> {
    let family = named(spec.name).filter(|_| !spec.is_user_defined())?;
    Some(family.guarantee.map_or("We know of no proof that it converges.".to_owned(), Guarantee::statement))
}

/// The method that `args` describes, and warnings about what lies outside its theory.
pub fn build(args: &Args, start: &Start) -> Result<(Box<dyn Method>, Vec<Warning>)> {
    set_up(args, start).map_err(|mut error| {
        if error.kind == ErrorKind::Misfit {
            error.message += &format!("; {}", needs::alternatives(start.problem, args.name()));
        }
        error
    })
}

/// The same, with no advice on what else would fit.
pub fn set_up(args: &Args, start: &Start) -> Result<(Box<dyn Method>, Vec<Warning>)> {
    let family = family(args);
    let is_unmet = |need: &Need| !need.is_met(start.problem);
    if let Some(need) = family.needs.filter(is_unmet) {
        return Err(Error::misfit(format!("{} {}", args.name(), need.unmet(start.problem))).at(&args.node.span));
    }
    let handed = || start.setup_cost.lipschitz(start.problem);
    let readings = Readings::default();
    let reading = args.with_lipschitz(&handed).with_readings(&readings);
    let mut method = family.build(&reading, start).map_err(|error| error.at(&args.node.span))?;
    let script = if args.name() == rule::NAME { None } else { Script::of(args)? };
    if args.name() == schema::python::NAME {
        start.warn_of_components("Python may work by component");
    } else if let Some(sign) = script.as_ref().and_then(Script::sign_of_components) {
        start.warn_of_components(&format!("the script has `{sign}`, so it may work by component"));
    }
    if args.flag("average") && !script.as_ref().is_some_and(|script| script.declares("average")) {
        method = Box::new(average::Averaged::new(method));
    }

    let mut warnings = start.warnings.take();
    for reading in readings.into_list() {
        warnings.extend(reading.notices.iter().map(|notice| Warning::Other(format!("in {}, {notice}", reading.file))));
    }
    if let Some(need) = family.theory_needs.filter(is_unmet) {
        warnings.push(Warning::Other(format!("its theory {}", need.unmet(start.problem))));
    }
    if start.checks_bounds {
        // That we check a step against L does not help the method.
        warnings.extend(theory::warnings(&args.with_lipschitz(&|| start.problem.lipschitz()), script.as_ref())?);
    }
    Ok((method, warnings))
}

/// The method that `text` describes as a preset would, from the start `first`, with its warnings.
pub fn from_text(text: &str, problem: &Arc<Problem>, first: &[f64]) -> Result<(Box<dyn Method>, Vec<Warning>)> {
    from_text_with(text, problem, first, &SetupCost::default())
}

/// The same, where `setup_cost` is to note whether it was handed L.
pub fn from_text_with(
    text: &str,
    problem: &Arc<Problem>,
    first: &[f64],
    setup_cost: &SetupCost,
) -> Result<(Box<dyn Method>, Vec<Warning>)> {
    let start = Start {
        problem,
        first,
        previous: None,
        stream: &Stream::new(1),
        setup_cost,
        references: None,
        checks_bounds: true,
        warnings: RefCell::default(),
    };
    schema::with_args(text, METHOD, |args| build(args, &start))
}
