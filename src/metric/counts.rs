//! The costs that runs keep among their metrics. Each follows from what the method has asked of its oracle.

use super::Family;
use crate::problem::Problem;

pub(super) static OBJECTIVES: Family =
    Family::counted("objective_evals", "values of f", |counts, _| counts.objective_evals());
pub(super) static GRADIENTS: Family =
    Family::counted("gradient_evals", "gradients of f", |counts, problem| counts.gradient_evals(problem))
        .only_if(Problem::has_gradient);
pub(super) static PRODUCTS: Family =
    Family::counted("operator_products", "products with K", |counts, _| counts.operator_products())
        .only_if(has_operator);
pub(super) static DUAL_PROXES: Family =
    Family::counted("dual_prox_evals", "proximal maps of h", |counts, problem| counts.dual_prox_evals(problem))
        .only_if(has_operator);

fn has_operator(problem: &Problem) -> bool {
    problem.saddle.is_some()
}
