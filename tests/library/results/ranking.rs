//! What a ranking charges, and when it withholds a verdict.

use phibench::internals::preset::Axis;
use phibench::internals::results::ranking;
use phibench::internals::results::table::Table;

use crate::run::{solve, solve_fault, solve_or_refuse};

/// A column's texts, with each row's method.
fn column(table: &Table, name: &str) -> Vec<String> {
    let place = table.header.iter().position(|heading| heading == name).unwrap();
    table.rows.iter().map(|row| format!("{}: {}", row[1].text, row[place].text)).collect()
}

/// On F = ax from 1, a step s gives xₙ = (1 − sa)ⁿ.
fn on_lines(methods: &str, second: &str) -> String {
    format!(
        r#"Preset(version: 1, methods: {{{methods}}}, figures: [Profile()],
            problems: {{"a": Formula(size: 1, operator: "x[1]", objective: "x[1]^2/2", lipschitz: 1), "b": {second}}},
            stop: (iterations: 100, metric: Norm, below: 1e-3))"#
    )
}

const STEEP: &str = r#"Formula(size: 1, operator: "2*x[1]", objective: "x[1]^2")"#;

#[test]
fn a_miss_costs_twice_the_budget_on_the_same_problems_for_all() {
    // "long" takes 1 step on a, and flips for ever on b. "short" takes 25 and 10.
    let results = solve(&on_lines(r#""long": ForwardBackward(step: 1), "short": ForwardBackward(step: 0.25)"#, STEEP));
    let table = ranking::table(&results, Axis::Evaluations);
    assert_eq!(column(&table, "solved"), ["long: 1", "short: 2"]);
    // √(200/10) and √(25/1).
    assert_eq!(column(&table, "cost/best"), ["long: 4.47", "short: 5"]);
    assert_eq!(column(&table, "rank"), ["long: 1", "short: 1"]);
    assert!(table.caption.contains("A miss is charged 2 times the budget of 100."), "{}", table.caption);
}

#[test]
fn a_method_that_needs_l_is_ranked_where_there_is_one() {
    let methods = r#""by L": ForwardBackward(step: "0.5/L"), "fixed": ForwardBackward(step: 0.25)"#;
    let results = solve_or_refuse(&on_lines(methods, STEEP));
    let table = ranking::table(&results, Axis::Evaluations);
    assert_eq!(column(&table, "runs"), ["by L: 1", "fixed: 2"]);
    assert_eq!(column(&table, "remark")[0], "by L: on the 1 of 2 problems with an L");
    assert_eq!(results.warnings(), [""; 0]);
}

#[test]
fn a_rival_without_its_l_excuses_no_other_failure() {
    let methods = r#""by L": ForwardBackward(step: "0.5/L"), "broken": Script(code: "function step(x) return y end")"#;
    let results = solve_or_refuse(&on_lines(methods, STEEP));
    assert_eq!(column(&ranking::table(&results, Axis::Evaluations), "runs"), ["by L: 1", "broken: 2"]);
    assert_eq!(results.warnings().len(), 2);
}

#[test]
fn a_run_that_stops_on_a_tiny_step_has_not_solved_its_problem() {
    let table = ranking::table(&solve_fault("tiny-step-wins"), Axis::Evaluations);
    assert_eq!(column(&table, "solved")[2], "tiny: 0");
    assert_eq!(column(&table, "remark")[2], "tiny: 1 run stopped on a small step, far from a solution");
}

/// The outcome on "a" of a script against a rival that takes 25 steps.
fn outcome(step: &str) -> String {
    let methods =
        format!(r#""rival": ForwardBackward(step: 0.25), "mine": Script(code: "function step(x) {step} end")"#);
    column(&ranking::of_newcomer(&solve(&on_lines(&methods, STEEP)), Axis::Evaluations, 1), "outcome").remove(0)
}

#[test]
fn no_method_wins_by_moving_its_work_into_another_count() {
    assert_eq!(outcome("return x - 0.5*F(x)"), "mine: wins by 2.5×; rival is untuned");
    let by_values = outcome("return x - 0.25*(f(x + 1) - f(x - 1))");
    assert!(by_values.starts_with("mine: no verdict: it takes no values of F"), "{by_values}");
    let by_maps = outcome("for k = 1, 60 do x = prox(x, 1) end return x - 0.5*F(x)");
    assert!(by_maps.starts_with("mine: leads by 2.5×, but it takes 600 proximal maps against 25"), "{by_maps}");
    let besides = outcome("for k = 1, 60 do f(x) end return x - 0.5*F(x)");
    assert!(besides.starts_with("mine: leads by 2.5×, but it takes 600 values of f against 0"), "{besides}");
}

#[test]
fn a_verdict_takes_ten_seeds_that_no_tuning_saw() {
    let caption = |fields: &str| {
        let methods = r#""long": ForwardBackward(step: 0.4), "short": ForwardBackward(step: 0.25)"#;
        let text = on_lines(methods, STEEP).replace("stop:", &format!("start: Uniform(1, 2), {fields}, stop:"));
        ranking::table(&solve(&text), Axis::Evaluations).caption
    };
    assert!(caption("repetitions: 9").contains("It is provisional: a verdict takes 10 seeds, and this has 9."));
    let tuning = r#"repetitions: 10, tuning: {"long": (trials: 4, seeds: [1, 2])}"#;
    assert!(caption(&format!("seed: 2, {tuning}")).contains("It is provisional: the tuning has seen these seeds."));
    assert!(!caption(&format!("seed: 3, {tuning}")).contains("provisional"));
}

#[test]
fn a_short_trace_changes_no_result() {
    let text =
        on_lines(r#""slow": ForwardBackward(step: 0.001)"#, STEEP).replace("iterations: 100,", "iterations: 9000,");
    let [whole, short] = [text.clone(), text.replace("stop:", "trace_rows: 100, stop:")]
        .map(|text| solve(&text).record(0).unwrap().unwrap());
    assert_eq!([whole.summary.last.iteration, short.summary.last.iteration], [6905; 2]);
    assert!(whole.trace.len() == 6906 && short.trace.len() < 300, "{}", short.trace.len());
}

#[test]
fn a_fine_sweep_is_ranked_by_its_ratios_alone() {
    // The steps 0.499 and 0.5 take 10 iterations on a, and 2 and 1 on b. No interval would tell them apart.
    let text = on_lines(r#""swept": ForwardBackward(step: "s")"#, STEEP)
        .replace("stop:", r#"sweep: {"s": Steps(0.2, 0.5, 0.001)}, stop:"#);
    let table = ranking::table(&solve(&text), Axis::Evaluations);
    assert_eq!(column(&table, "rank")[..2], ["swept, s = 0.5: 1", "swept, s = 0.499: 2"]);
    assert!(table.caption.contains("may be chance"), "{}", table.caption);
}
