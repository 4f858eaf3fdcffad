use ndarray::array;
use phibench::Metric;
use phibench::internals::base::Result;
use phibench::internals::preset::figure::WorstCase;
use phibench::internals::preset::{Class, Term};
use phibench::internals::schema::quoted;
use phibench::internals::theory::Candidate;
use phibench::internals::theory::worst_case::interior_point::{Solution, solve};
use phibench::internals::theory::worst_case::programme::{Form, Programme};
use phibench::internals::theory::worst_case::{Bound, Estimation};

use super::{of_method, rule};

fn request(class: Class, g: Term, y: Metric, iterations: usize) -> WorstCase {
    WorstCase { class, mu: 0.0, g, y, iterations }
}

fn last_bound(method: &str, request: &WorstCase) -> Result<Bound> {
    let plan = of_method(method);
    Ok(Estimation::new(&Candidate::all(&plan)?[0], request)?.bound(request.iterations)?)
}

fn known(method: &str, request: &WorstCase) -> f64 {
    match last_bound(method, request) {
        Ok(Bound::Known(bound)) => bound,
        other => panic!("{method} with {request:?}: {other:?}"),
    }
}

fn refusal(method: &str, request: &WorstCase) -> String {
    last_bound(method, request).expect_err(method).to_string()
}

#[test]
fn the_solver_finds_the_largest_inner_product_of_two_bounded_vectors() {
    let (a, b) = (array![1.0, 0.0], array![0.0, 1.0]);
    let conditions = vec![(Form::product(a.clone(), a.clone()), 4.0), (Form::product(b.clone(), b.clone()), 9.0)];
    let mut programme = Programme { vectors: 2, numbers: 1, objective: Form::product(a, b), conditions };
    let Ok(Solution::Value { value, error }) = solve(&programme) else { panic!("it has a maximum") };
    assert!((value - 6.0).abs() <= error && error < 1e-7, "{value} ± {error}");

    programme.objective.numbers.push((0, 1.0));
    assert_eq!(solve(&programme), Ok(Solution::Unbounded));
}

#[test]
fn the_bounds_are_those_of_pepit() {
    let mut lines = csv::Reader::from_reader(include_str!("../../reference/worst-case.csv").as_bytes());
    let mut count = 0;
    for line in lines.records().map(Result::unwrap) {
        fn named<T: Copy + std::fmt::Debug>(name: &str, all: &[T]) -> T {
            *all.iter().find(|choice| format!("{choice:?}") == name).unwrap()
        }
        let request = WorstCase {
            class: named(&line[1], &[Class::Monotone, Class::Cocoercive, Class::Convex]),
            mu: line[2].parse().unwrap(),
            g: named(&line[3], &[Term::Free, Term::Set, Term::Convex]),
            y: named(&line[4], &[Metric::Distance, Metric::Change, Metric::NaturalResidual, Metric::Gap]),
            iterations: line[5].parse().unwrap(),
        };
        let (ours, theirs) = (known(&line[0], &request), line[6].parse::<f64>().unwrap());
        assert!((ours - theirs).abs() <= 1e-4 * theirs, "{line:?}: {ours}");
        count += 1;
    }
    assert_eq!(count, 123);
}

#[test]
fn the_gradient_method_has_its_published_bounds_to_six_digits() {
    for n in [1, 4, 12] {
        let gap = |g| known("ForwardBackward(step: 1)", &request(Class::Convex, g, Metric::Gap, n));
        let n = n as f64;
        assert!((gap(Term::Free) * (4.0 * n + 2.0) - 1.0).abs() < 1e-6);
        assert!([Term::Set, Term::Convex].iter().all(|&g| (gap(g) * 4.0 * n - 1.0).abs() < 1e-6));
    }
    // On a rotation each step lengthens x by √(1 + λ²).
    let distance = known("ForwardBackward(step: 0.75)", &request(Class::Monotone, Term::Free, Metric::Distance, 10));
    assert!((distance / 1.25f64.powi(10) - 1.0).abs() < 1e-6);
}

#[test]
fn a_rule_and_a_script_have_the_bound_of_their_built_in_twin() {
    let request = request(Class::Monotone, Term::Set, Metric::NaturalResidual, 4);
    let built_in = known("Extragradient(step: 0.7)", &request);
    let as_rule = rule("y_n = P(x_n - 0.7 F(x_n))\nx_{n+1} = P(x_n - 0.7 F(y_n))");
    let lua = "function step(x, n)\n  local y = prox(x - 0.7*F(x), 0.7)\n  return prox(prox(x - 0.7*F(y) + 0*F(x), 0.7), 1)\nend";
    for method in [as_rule, format!("Script(code: {})", quoted(lua))] {
        assert!((known(&method, &request) - built_in).abs() < 1e-6, "{method}");
    }
}

#[test]
fn a_mean_of_projections_is_feasible() {
    // The ergodic gap of the projected gradient method is at most that of its first iterate, and no less than its last.
    let bound = known("ForwardBackward(step: 1, average: true)", &request(Class::Convex, Term::Set, Metric::Gap, 4));
    assert!((1.0 / 16.0..0.25).contains(&bound), "{bound}");
}

#[test]
fn a_bound_is_infinite_where_the_value_at_the_solution_can_be_made_to_count() {
    let infinite = |method: &str, g, y| known(method, &request(Class::Convex, g, y, 2)) == f64::INFINITY;
    assert!(infinite("Tseng(step: 0.5)", Term::Convex, Metric::Gap), "its iterate may lie outside g's domain");
    assert!(infinite("Tseng(step: 0.5)", Term::Set, Metric::Gap), "its iterate may lie well inside the set");
    assert!(infinite(&rule("x_{n+1} = x_n - F(x_n)"), Term::Set, Metric::Distance));
    assert!(infinite(&rule("x_{n+1} = prox(x_n - F(x_n), 2)"), Term::Convex, Metric::Distance));
    assert!(
        infinite("FastOptimistic(step: 0.2)", Term::Set, Metric::Distance),
        "it takes F at x − λF(x), outside the set"
    );
    assert!(!infinite(&rule("x_{n+1} = prox(x_n - F(x_n), 2)"), Term::Set, Metric::Distance));
}

#[test]
fn a_method_whose_coefficients_are_not_fixed_is_refused_with_the_reason() {
    let request = request(Class::Convex, Term::Set, Metric::Distance, 4);
    let adapts = "its coefficients depend on";
    let cases = [
        ("Grads()".to_owned(), adapts),
        ("Grads(lambda0: 1e-4)".to_owned(), adapts),
        ("Agraal()".to_owned(), adapts),
        ("ProjectionContraction(step: 0.5)".to_owned(), adapts),
        (rule("x_{n+1} = P(x_n - min(1, 1e6/norm(F(x_n))) F(x_n))"), adapts),
        (rule("x_{n+1} = P(x_n - max(F(x_n), -1))"), adapts),
        ("SubgradientExtragradient(step: 0.5)".to_owned(), "half-space"),
        ("TsengLinesearch()".to_owned(), "linesearch"),
        ("Fista(restart: true)".to_owned(), "restarts"),
        ("Sparsa()".to_owned(), "values of f"),
        (rule("x_{n+1} = (1 - 1/(n+1)) P(x_n - F(x_n))"), "the origin"),
    ];
    for (method, reason) in cases {
        let said = refusal(&method, &request);
        assert!(said.contains(reason), "{method}: {said}");
    }
}

#[test]
fn a_programme_that_is_too_large_is_refused_with_its_size() {
    let said = |iterations| {
        refusal("Extragradient(step: 0.5)", &request(Class::Monotone, Term::Set, Metric::Change, iterations))
    };
    // 61 samples of F and of g, x* among them.
    assert_eq!(said(30), "at 30 iterations its programme has 7,321 conditions, and the limit is 2,600");
    assert!(said(1000).contains("about 7,996,001 conditions"));
    let idle = refusal(&rule("x_{n+1} = x_n"), &request(Class::Monotone, Term::Free, Metric::Change, 10_000));
    assert_eq!(idle, "a worst case has at most 400 iterations");
}
