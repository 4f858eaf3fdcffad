//! Optimal control, against the published discrete solutions; and the other examples of the same literature.

use phibench::internals::InsideProblem;
use phibench::internals::linalg::Stream;
use phibench::internals::preset::{Inputs, Plan, builtin};
use phibench::internals::run::Problems;

use super::{assert_near, problem, solve_one};

#[test]
fn the_three_examples_switch_where_they_should() {
    let double_integrator = "dynamics: [[0, 1], [0, 0]]";
    for (fields, switches, end) in [
        (
            r#"dynamics: [[0, 1], [-1, 0]], horizon: "3*pi", initial: 0, linear: [0, 1]"#.to_owned(),
            &[16, 49, 83][..],
            [0.182891, -7.507392],
        ),
        (
            format!("{double_integrator}, horizon: 5, initial: [6, 1], quadratic: [[1, 0], [0, 1]]"),
            &[71],
            [0.725222, -1.051571],
        ),
        (
            format!("{double_integrator}, horizon: 2, initial: 0, quadratic: [[0, 0], [0, 2]], linear: [-1, 0]"),
            &[60],
            [1.356, 0.4],
        ),
    ] {
        let text = format!("OptimalControl(input: [0, 1], {fields})");
        let control =
            solve_one(&text, "Agraal()", "stop: (iterations: 100000, metric: NaturalResidual, below: 1e-12)").solution;
        let ours: Vec<usize> = (1..100).filter(|&cell| control[cell - 1] * control[cell] < 0.0).collect();
        assert_eq!(ours, switches);
        let mut last = Vec::new();
        problem(&text)
            .unwrap()
            .parts()
            .presentation
            .control
            .as_ref()
            .unwrap()
            .follow(&control, |state| last = state.to_vec())
            .unwrap();
        assert_near(&last, &end, 1e-6);
    }
}

#[test]
fn the_lipschitz_constant_of_a_control_is_its_hessians_norm_or_none() {
    // The last state is h·Σp, so f = h(Σp)²·S/2 has the Hessian's norm S·T.
    let control = |cost: &str| format!("OptimalControl(dynamics: [[0]], input: [1], horizon: 3, initial: [5], {cost})");
    let lipschitz = |text: &str| problem(text).unwrap().lipschitz().unwrap();
    assert_near(&[lipschitz(&control("quadratic: [[2]]")).unwrap()], &[6.0], 1e-9);
    assert_eq!(lipschitz(&control("linear: [1]")), None);
    assert_eq!(lipschitz("SplitFeasibility(operator: [[0, 0]], target: Free)"), None);
}

#[test]
fn the_random_affine_example_draws_in_its_order() {
    let mut stream = Stream::new(1);
    let [b, s] = [[0.0, 2.0], [-2.0, 2.0]].map(|[low, high]| stream.vector(4, low, high));
    let [d, q] = [[0.0, 2.0], [-1.0, 1.0]].map(|[low, high]| stream.vector(2, low, high));
    let across = b[0] * b[2] + b[1] * b[3];
    let at_one = [
        b[0] * b[0] + b[1] * b[1] + d[0] + across + s[1] + q[0],
        across - s[1] + b[2] * b[2] + b[3] * b[3] + d[1] + q[1],
    ];
    let text = "RandomAffine(size: 2, offset: Uniform(-1, 1), g: Free)";
    let stepped = solve_one(text, "ForwardBackward(step: 1)", "stop: (iterations: 1)");
    assert_near(&stepped.solution, &at_one.map(|value| 1.0 - value), 1e-14);

    let knows_solution = |text: &str| problem(text).unwrap().parts().known.solution.is_some();
    assert_eq!(
        [text, "RandomAffine(size: 2)", "RandomAffine(size: 2, g: Box(1, 2))"].map(knows_solution),
        [false, true, false]
    );
}

#[test]
fn the_examples_of_the_gallery_have_the_solutions_that_they_name() {
    for name in ["radial-box", "scaled-matrix", "fractional", "positive-part"] {
        let plan = Plan::new(builtin::find(name).unwrap().preset()).unwrap();
        let problem = Problems::default().problem(&plan, &Inputs::read(&plan).unwrap(), 0).unwrap();
        let solution = problem.parts().known.solution.clone().unwrap();
        let [mut value, mut next] = [(); 2].map(|()| solution.clone());
        let mut oracle = problem.oracle();
        oracle.operator(&solution, &mut value).unwrap();
        oracle.descend(&mut next, &solution, 1.0, &value).unwrap();
        assert_eq!(next, solution, "{name}");
        assert_eq!(problem.parts().presentation.warnings, [""; 0], "{name}");
    }
}
