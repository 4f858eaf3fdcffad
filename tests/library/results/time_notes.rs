//! The notes under figures of times.

use crate::run::solve;

fn notes(problem: &str, methods: &str) -> Vec<String> {
    let text =
        format!(r#"Preset(version: 1, problems: {{"p": {problem}}}, methods: {{{methods}}}, stop: (iterations: 3))"#);
    let results = solve(&text);
    phibench::internals::results::time_notes::of(&results, 0..results.plan.jobs.len())
}

#[test]
fn the_methods_that_read_l_are_named_with_its_cost() {
    let methods = r#""adaptive": Grads(), "by default": Fista(), "a number": Fista(step: 1e-6),
            "script": Script(code: "function step(x) return x - F(x)/L end"),
            "comment": Script(code: "function step(x) return x end -- no L")"#;
    let notes = notes("Lasso(data: Random(samples: 9, features: 9))", methods);
    assert!(notes[0].starts_with("by default and script were handed L; computing it took "), "{notes:?}");
    assert!(notes[1].starts_with("script and comment are written in Lua") && notes[1].contains("as a rule"));
    assert_eq!(notes[2], phibench::internals::results::time_notes::SIDE_BY_SIDE);
}

#[test]
fn a_given_l_costs_nothing_and_an_unused_one_is_not_mentioned() {
    let problem = r#"Formula(size: 1, operator: "x[i]", lipschitz: 1)"#;
    assert_eq!(notes(problem, r#""A": Graal(step: "1/L")"#)[0], "A was handed L; the problem gives it.");
    assert_eq!(notes(problem, r#""A": Grads()"#), [phibench::internals::results::time_notes::SIDE_BY_SIDE]);
}
