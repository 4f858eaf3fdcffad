//! Those whose correction projects onto a half-space, as the subgradient extragradient method does.

use super::{ALPHA, BETA, C, DELTA, ELL, EPSILON, GAMMA, GROUP, LAMBDA1, MU, THETA, XI, strongly_convergent};
use crate::method::guarantee::{Assumption, CONVERGES_TO_LEAST_NORM};
use crate::method::rule::lines;
use crate::method::{Family, Need};
use crate::schema::Spec;

pub static ARMIJO_VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "ArmijoViscositySubgradient",
        "The subgradient extragradient step with Armijo's search, and then a viscosity step",
        &[MU, DELTA, ELL, ALPHA, C],
    )
    .listed(GROUP, "Armijo viscosity SEG")
    .source("Shehu and Iyiola 2017, as given by Tan, Qin and Yao 2022 and by Tan, Fan and Li 2021"),
    lines!("armijo-viscosity-subgradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "InertialViscositySubgradient",
        "The subgradient extragradient step with capped inertia, and then a viscosity step from its result",
        &[THETA, EPSILON, MU, LAMBDA1, ALPHA, C],
    )
    .listed(GROUP, "Inertial viscosity SEG")
    .source("Thong, Hieu and Rassias 2020, as given by Tan and Li 2023"),
    lines!("inertial-viscosity-subgradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_MANN: Family = strongly_convergent(
    Spec::new(
        "InertialMannSubgradient",
        "The subgradient extragradient step with capped inertia, and then Mann's",
        &[THETA, EPSILON, MU, LAMBDA1, ALPHA, BETA],
    )
    .listed(GROUP, "Inertial Mann SEG")
    .source("Tan, Fan and Li 2021"),
    lines!("inertial-mann-subgradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_VISCOSITY_CONTRACTION: Family = strongly_convergent(
    Spec::new("InertialViscositySubgradientContraction", "The subgradient extragradient step with the length of projection and contraction, capped inertia and viscosity", &[THETA, EPSILON, MU, LAMBDA1, XI, GAMMA, ALPHA, C]).listed(GROUP, "Inertial viscosity SEG-PC").source("Tan, Qin and Yao 2022, Algorithm 3.2"),
    lines!("inertial-viscosity-subgradient-contraction"),
).needs(Need::Set).guarantees(Assumption::Pseudomonotone.gives(CONVERGES_TO_LEAST_NORM));
