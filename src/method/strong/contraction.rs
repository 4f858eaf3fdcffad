//! Those whose correction is that of projection and contraction.

use super::{ALPHA, BETA, C, DELTA, ELL, EPSILON, GAMMA, GROUP, KAPPA, LAMBDA1, MU, THETA, XI, strongly_convergent};
use crate::method::guarantee::{Assumption, CONVERGES_TO_LEAST_NORM};
use crate::method::rule::lines;
use crate::method::{Family, Need};
use crate::schema::Spec;

pub static ARMIJO_MANN: Family = strongly_convergent(
    Spec::new(
        "ArmijoMannContraction",
        "Projection and contraction with Armijo's search, and then Mann's step",
        &[MU, DELTA, ELL, GAMMA, ALPHA, BETA],
    )
    .listed(GROUP, "Armijo Mann PC")
    .source("Gibali, Thong and Tuan 2019, as given by Tan, Qin and Yao 2022"),
    lines!("armijo-mann-contraction"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static ARMIJO_VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "ArmijoViscosityContraction",
        "Projection and contraction with Armijo's search, and then a viscosity step",
        &[MU, DELTA, ELL, GAMMA, ALPHA, C],
    )
    .listed(GROUP, "Armijo viscosity PC")
    .source("Gibali, Thong and Tuan 2019, as given by Tan, Qin and Yao 2022"),
    lines!("armijo-viscosity-contraction"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_MANN: Family = strongly_convergent(
    Spec::new(
        "InertialMannContraction",
        "Projection and contraction with capped inertia and a growing step size, and then Mann's step",
        &[THETA, EPSILON, MU, LAMBDA1, XI, GAMMA, ALPHA, BETA],
    )
    .listed(GROUP, "Inertial Mann PC")
    .source("Tan, Qin and Yao 2022, Algorithm 3.4"),
    lines!("inertial-mann-contraction"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES_TO_LEAST_NORM));

pub static INERTIAL_VISCOSITY: Family = strongly_convergent(
    Spec::new(
        "InertialViscosityContraction",
        "Projection and contraction with capped inertia and a growing step size, and then a viscosity step",
        &[THETA, EPSILON, MU, LAMBDA1, XI, GAMMA, ALPHA, C],
    )
    .listed(GROUP, "Inertial viscosity PC")
    .source("Tan, Qin and Yao 2022, Algorithm 3.5"),
    lines!("inertial-viscosity-contraction"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES_TO_LEAST_NORM));

pub static BILEVEL: Family = strongly_convergent(
    Spec::new(
        "BilevelContraction",
        "Projection and contraction with capped inertia, and then a step along the upper operator",
        &[THETA, EPSILON, MU, LAMBDA1, XI, GAMMA, ALPHA, KAPPA],
    )
    .listed(GROUP, "Bilevel inertial PC (hybrid steepest descent)")
    .source("Tan, Li and Qin 2021, Algorithm 3.1"),
    lines!("bilevel-contraction"),
)
.needs(Need::Upper)
.guarantees(
    Assumption::Pseudomonotone
        .gives("for a strongly monotone and Lipschitz G the iterates converge in norm to the bilevel solution"),
);
