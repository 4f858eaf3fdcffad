//! Those whose correction is Tseng's.

use super::{ALPHA, BETA, C, DELTA, ELL, EPSILON, GROUP, LAMBDA1, MU, THETA, strongly_convergent};
use crate::method::Family;
use crate::method::guarantee::{Assumption, CONVERGES_TO_LEAST_NORM};
use crate::method::rule::lines;
use crate::schema::Spec;

pub static MANN: Family = strongly_convergent(
    Spec::new("MannTseng", "Tseng's step with a falling step size, and then Mann's", &[MU, LAMBDA1, ALPHA, BETA])
        .listed(GROUP, "Mann Tseng")
        .source("Gibali and Thong 2018, as given by Tan and Cho 2022"),
    lines!("mann-tseng"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "ViscosityTseng",
        "Tseng's step with a falling step size, and then a viscosity step",
        &[MU, LAMBDA1, ALPHA, C],
    )
    .listed(GROUP, "Viscosity Tseng")
    .source("Gibali and Thong 2018, as given by Tan and Cho 2022"),
    lines!("viscosity-tseng"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static ARMIJO_MANN: Family = strongly_convergent(
    Spec::new("ArmijoMannTseng", "Tseng's step with Armijo's search, and then Mann's", &[MU, DELTA, ELL, ALPHA, BETA])
        .listed(GROUP, "Armijo Mann Tseng")
        .source("Thong and Vuong 2019, as given by Tan and Li 2023"),
    lines!("armijo-mann-tseng"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_MANN: Family = strongly_convergent(
    Spec::new(
        "InertialMannTseng",
        "Tseng's step with capped inertia, and then Mann's",
        &[THETA, EPSILON, MU, LAMBDA1, ALPHA, BETA],
    )
    .listed(GROUP, "Inertial Mann Tseng")
    .source("Tan and Cho 2022, Algorithm 3.3, with the F(w) that gives its table where it prints F(x)"),
    lines!("inertial-mann-tseng"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "InertialViscosityTseng",
        "Tseng's step with capped inertia, and then a viscosity step",
        &[THETA, EPSILON, MU, LAMBDA1, ALPHA, C],
    )
    .listed(GROUP, "Inertial viscosity Tseng")
    .source("Tan and Cho 2022, Algorithm 3.4, with the F(w) that gives its table where it prints F(x)"),
    lines!("inertial-viscosity-tseng"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));
