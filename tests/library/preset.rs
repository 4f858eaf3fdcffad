use std::path::Path;

use crate::run::{plan, single};
use phibench::internals::InsideProblem;
use phibench::internals::preset::{Origin, Plan, Preset, builtin};
use phibench::internals::run::{Experiment, Workers};
use phibench::internals::schema::quoted;

const STOP: &str = "stop: (iterations: 5)";

fn checked(text: &str) -> phibench::internals::base::Result<Vec<String>> {
    Ok(Experiment::check(plan(text)?.preset, &Workers::new(Some(1), Default::default())?)?.found.warnings)
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let message = checked(text).expect_err(expected).to_string();
    assert!(message.contains(expected) && message.starts_with("test.ron, line "), "{message}");
}

#[test]
fn every_built_in_preset_is_listed_and_survives_saving() {
    assert_eq!(
        std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("presets")).unwrap().count(),
        // The index is there too, and a large suite has no file.
        builtin::ALL.iter().filter(|builtin| !builtin.name.ends_with("-large")).count() + 1
    );
    for builtin in builtin::ALL {
        let preset = builtin.preset();
        let saved = builtin.preset().completed_text(Path::new(""));
        assert!(!preset.notes().is_empty() && !preset.notes().contains("  "), "{}", builtin.name);
        assert_eq!(Preset::parse(saved, Origin::default()).unwrap().tree.to_string(), preset.tree.to_string());
        assert_eq!(Plan::new(preset).unwrap().warnings, [""; 0]);
    }
}

proptest::proptest! {
    #![proptest_config(proptest::prelude::ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_preset_survives_saving_and_opening(
        label in "(?s).{0,12}[\"#\\\\\n\r]{0,3}",
        value in proptest::num::f64::NORMAL | proptest::num::f64::SUBNORMAL,
        problem in proptest::sample::select(crate::problem::examples()),
        method in 0..phibench::internals::method::ALL.len(),
    ) {
        let text = quoted(&label);
        let method = phibench::internals::schema::example(&phibench::internals::method::ALL[method].spec);
        let written = format!("Preset(version: 1, title: {text}, problems: {{{text}: {problem}}}, methods: {{\"m\": {method}}}, start: Constant({value:e}), {STOP})");
        let first = Preset::parse(written, Origin::default()).unwrap();
        let second = Preset::parse(first.completed_text(Path::new("")), Origin::default()).unwrap();
        assert_eq!(first.tree.to_string(), second.tree.to_string());
        assert_eq!((second.title(), second.args(&[]).call("start").number("value").unwrap()), (label, value));
    }
}

#[test]
fn a_wrong_preset_gets_its_place_and_cause() {
    let sun = "Sun(size: 3)";
    let cases = [
        (sun, "Grads(mew: 1)", STOP, "line 1, column 77: `Grads` has no field `mew`"),
        (sun, "Grads()", r#"stop: (iterations: 5), tuning: {"m": (trials: 1, seeds: [-1])}"#, "`seeds` must be"),
        (sun, "Gradz()", STOP, "did you mean `Grads`?"),
        (sun, "Grads(mu: -1)", STOP, "`mu` must be > 0, but is -1"),
        (sun, "Grads(mu: 0.5/2)", STOP, "a formula needs quotes"),
        (sun, "Grads(mu: \"1/n\")", STOP, "cannot depend on the iteration number"),
        (sun, "Grads(mu: NaN)", STOP, "`mu` must be > 0"),
        (sun, "Grads(mu: 1, mu: 2)", STOP, "`mu` is given twice"),
        (sun, "Grads(), \"m\": Grads()", STOP, "the label \"m\" occurs twice"),
        (sun, "Fista()", STOP, "needs an objective"),
        (sun, "Graal()", STOP, "`Graal` needs `step`"),
        ("Sun(size: 2.5)", "Grads()", STOP, "a whole number"),
        ("Sun(size: 3, g: Box(1, 0))", "Grads()", STOP, "is empty"),
        ("Sun(size: 3, g: Blocks([(1, Free)]))", "Grads()", STOP, "the blocks cover 1"),
        ("Logistic(data: File(\"nowhere\"))", "Grads()", STOP, "nowhere: there is no such file"),
        ("Affine(matrix: [[1, 2], [3]], offset: [0, 0])", "Grads()", STOP, "this row has 1 entries"),
        (sun, "Grads()", "start: Point([1]), stop: (iterations: 5)", "1 components, but there are 3"),
        (sun, "Grads()", "stop: (iterations: 5, metric: Gap, below: 1)", "no `Gap` to stop on"),
        (sun, "Grads()", "optimum: BestSeen, stop: (iterations: 5, metric: Gap, below: 1)", "with `BestSeen`"),
        (sun, "Grads()", "stop: (iteration: 5)", "did you mean `iterations`?"),
    ];
    for (problem, method, rest, expected) in cases {
        assert_refused(&single(problem, method, rest), expected);
    }
    assert_refused("Preset(\n version: 2, novelty: 1)", "line 2, column 11: this is version 2");
}

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let sun = |size: &str, rest: &str| single(&format!("Sun(size: {size})"), "Grads()", &format!("{rest} {STOP}"));
    assert_refused(&sun("100000001", ""), "the limit of 10^8");
    assert_refused(&single("HpHard(size: 1e7)", "Grads()", STOP), "GB of memory");
    assert_refused(&sun("3", "repetitions: 1000001,"), "the limit of 10^6");
    let sweep: String = (0..60).map(|k| format!("\"a{k}\": [1, 2, 3],")).collect();
    assert_refused(&sun("3", &format!("sweep: {{{sweep}}},")), "the limit of 10^6");
    for depth in [65, 100_000] {
        assert_refused(&sun(&("[".repeat(depth) + &"]".repeat(depth)), ""), "the limit of 64");
    }
    assert_refused(&sun(&format!("\"1{}\"", "+0".repeat(5000)), ""), "10,000 characters");
    assert_refused(&sun("3", &" ".repeat(16 << 20)), "the limit of 16 MB");
}

#[test]
fn a_variable_cannot_take_a_name_in_use_and_is_warned_of_if_unused() {
    let with = |name: &str| single("Sun(size: 3)", "Grads()", &format!("sweep: {{\"{name}\": [1]}}, {STOP}"));
    for name in ["n", "L", "seed", "step", "phi", "exp", "a b"] {
        assert_refused(&with(name), &format!("a variable cannot be called `{name}`"));
    }
    assert_eq!(checked(&with("k")).unwrap(), ["the variable `k` is never used"]);
}

#[test]
fn a_method_is_not_solved_twice_for_a_variable_that_it_does_not_use() {
    let rest = format!(r#"sweep: {{"m": [3, 4], "k": [0.1, 0.2, 0.3]}}, repetitions: 2, {STOP}"#);
    let plan = plan(&single("Sun(size: \"m\")", "Grads(mu: \"k\"), \"other\": Egraal()", &rest)).unwrap();
    assert_eq!((plan.instances.len(), plan.jobs.len(), plan.rows.len()), (2, 2 * 4 * 2, 2 * 3 * 2 * 2));
    let labels: Vec<&str> = plan.instances[1].curves.iter().map(|curve| &*curve.label).collect();
    assert_eq!(
        (&*plan.instances[1].title, labels),
        ("p, m = 4", vec!["m, k = 0.1", "m, k = 0.2", "m, k = 0.3", "other"])
    );
}

#[test]
fn mutated_presets_are_read_or_refused() {
    let samples: Vec<Vec<u8>> =
        builtin::ALL.iter().map(|builtin| builtin.preset().completed_text(Path::new("")).into()).collect();
    crate::mutations::run(&samples, phibench::fuzz::preset);
}

#[test]
fn mutated_formulas_are_evaluated_or_refused() {
    let samples = [
        "-x[i-1]^2 + 4*x[i]/(1 + exp(-2e-3)) - phi",
        "sum(j, x[j]*sin(i*j))/size",
        "max(x[size + 1 - i], min(abs(x[2*i]), pi))",
    ];
    crate::mutations::run(&samples.map(Vec::from), phibench::fuzz::formula);
}

#[test]
fn every_spelling_of_a_number_that_ron_allows_is_read() {
    let spellings =
        [("0x10", 16.0), ("-0b1_01", -5.0), ("0o17u8", 15.0), ("0x1f32", 7986.0), ("3f64", 3.0), ("7i32", 7.0)];
    for (text, value) in spellings.into_iter().chain([("1.5e1f32", 15.0), ("2 // the end", 2.0)]) {
        let node = phibench::internals::schema::parse(text).unwrap();
        assert!(
            matches!(node.value, phibench::internals::schema::Value::Number(read) if read == value),
            "{text}: {node}"
        );
    }
}

#[test]
fn a_path_from_windows_is_saved_with_slashes() {
    let paths = [r"..\data\a.csv", r"\\?\C:\data\a.csv", r"\\?\UNC\server\a.csv"];
    assert_eq!(
        paths.map(|path| phibench::internals::preset::source::with_slashes(path, '\\')),
        ["../data/a.csv", "C:/data/a.csv", "//server/a.csv"]
    );
    assert_eq!(phibench::internals::preset::source::with_slashes(r"odd\name", '/'), r"odd\name");
}

#[test]
fn a_suite_has_every_method_that_fits_all_its_problems_with_an_l() {
    for builtin in
        builtin::ALL.iter().filter(|builtin| builtin.name.starts_with("suite") && !builtin.name.ends_with("large"))
    {
        let plan = Plan::new(builtin.preset()).unwrap();
        let inputs = phibench::internals::preset::Inputs::read(&plan).unwrap();
        let problem = |job| phibench::internals::run::Problems::default().problem(&plan, &inputs, job).unwrap();
        let problems: Vec<_> = plan.instances.iter().map(|instance| problem(instance.curves[0].jobs.start)).collect();
        let (with_l, without): (Vec<_>, Vec<_>) =
            problems.iter().partition(|problem| problem.parts().lipschitz.is_some());
        assert!(problems.len() >= 12 && without.len() >= 3 && plan.fault_of_seeds().is_none(), "{}", builtin.name);
        assert!((0..plan.methods.len()).all(|method| plan.search_of(method).is_some()), "{}", builtin.name);
        let names: Vec<_> = (0..plan.methods.len()).map(|method| plan.method_args(method, &[]).spec.name).collect();
        for family in phibench::internals::method::ALL.iter().filter(|family| !family.spec.is_user_defined()) {
            let fits = with_l.iter().all(|problem| family.misfit(problem).is_none());
            let is_baseline = fits && !family.spec.source.contains("stand-in");
            assert_eq!(names.contains(&family.spec.name), is_baseline, "{}: {}", builtin.name, family.spec.name);
        }
    }
}
