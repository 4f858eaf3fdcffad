//! `tune`, `--with`, and the report of a race.

use super::{Desk, project};

/// F = diag(1, 4)x, from (1, 1).
const QUADRATIC: &str = r#"// Mine.
Preset(
    version: 1,
    problems: {"p": Affine(matrix: [[1, 0], [0, 4]], offset: [0, 0])},
    methods: {
        "EG": Extragradient(step: "0.1/L"), // timid
    },
    stop: (iterations: 5000, metric: NaturalResidual, below: 1e-10),
    figures: [Profile()],
)"#;

const GRADIENT: &str = r#"parameters = { { "lambda", default = 0.05, min = 0.01, max = 0.6 } }
function step(x, n) return x - lambda * F(x) end"#;

fn desk() -> Desk {
    let desk = Desk::with(QUADRATIC);
    desk.write("gradient.lua", GRADIENT);
    desk
}

#[test]
fn tune_finds_the_best_step_of_a_script_and_keeps_the_comments() {
    let desk = desk();
    desk.expect(0, "tune mine.ron --with gradient.lua --out out");
    let trials = desk.lines("out/tuning.csv");
    let best = trials.iter().find(|trial| trial["method"] == "gradient" && trial["outcome"] == "best").unwrap();
    let residual = |step: f64, n: i32| (1.0 - step).powi(n).hypot(4.0 * (1.0 - 4.0 * step).powi(n));
    let fewest = (1..).find(|&n| (1..600).any(|k| residual(f64::from(k) / 1000.0, n) <= 1e-10)).unwrap();
    assert_eq!(best["cost"], fewest.to_string());
    assert!(trials.iter().filter(|trial| trial["method"] == "EG").count() <= 40);
    let tuned = desk.read("out/tuned.ron");
    assert!(tuned.starts_with("// Mine.") && tuned.contains("/L\"), // timid") && !tuned.contains("0.1/L"), "{tuned}");

    desk.expect(0, "run out/tuned.ron --out run --format none");
    assert_eq!(desk.lines("run/summary.csv")[1]["f_evals"], best["cost"]);
}

#[test]
fn tune_says_where_no_theory_held_a_method_back_and_where_its_range_did() {
    let desk = desk();
    desk.write("gradient.lua", &GRADIENT.replace("0.6", "0.2"));
    let printed = desk.expect(0, "tune mine.ron --with gradient.lua --out out");
    assert!(printed.contains("gradient: it declares no theory") && !printed.contains("EG: "), "{printed}");
    assert!(printed.contains("gradient: lambda = 0.2 is the end of the range"), "{printed}");
}

#[test]
fn tune_gives_the_same_on_any_threads_and_resumes() {
    let desk = desk();
    desk.expect(0, "tune mine.ron --with gradient.lua --out one --jobs 1");
    desk.expect(0, "tune mine.ron --with gradient.lua --out two --jobs 3");
    assert_eq!(desk.read("one/tuning.csv"), desk.read("two/tuning.csv"));

    // As if it had been killed in the middle of a line.
    let journal = desk.read("two/trials.log");
    desk.write("two/trials.log", &journal[..journal.match_indices('\n').nth(10).unwrap().0 + 9]);
    assert!(desk.expect(0, "tune mine.ron --with gradient.lua --out two --resume").contains("kept 10 finished trials"));
    assert_eq!(desk.read("one/tuning.csv"), desk.read("two/tuning.csv"));
}

#[test]
fn the_frozen_tuning_of_version_1_is_resumed() {
    let desk = Desk::with("");
    let frozen = |name: &str| std::fs::read_to_string(project("tests/frozen/tuning-v1").join(name)).unwrap();
    desk.write("mine.ron", &frozen("preset.ron"));
    desk.write("trials.log", &frozen("trials.log"));
    assert!(desk.expect(0, "tune mine.ron --budget 6 --out . --resume").contains("kept 6 finished trials"));
    assert_eq!(desk.read("tuning.csv"), frozen("tuning.csv"));
}

#[test]
fn tune_refuses_bad_input_and_the_files_of_others() {
    let desk = desk();
    assert!(desk.expect(2, "tune mine.ron --only EF --out out").contains("there is no method \"EF\""));
    assert!(desk.expect(2, "tune mine.ron --with absent.lua --out out").contains("absent.lua"));
    desk.expect(2, "tune mine.ron --budget 0 --out out");
    desk.write("tuned.ron", "precious");
    desk.expect(2, "tune mine.ron --out .");
    assert_eq!(desk.read("tuned.ron"), "precious");
}

#[test]
fn a_run_with_a_method_of_ones_own_ends_with_its_rank_and_writes_one_report() {
    let desk = desk();
    // With a step of 0.05 the slow component shrinks by 0.95 for each value of F, and by √0.9756 for EG.
    let printed = desk.expect(0, "run mine.ron --with gradient.lua --out out");
    assert!(
        printed.contains("gradient has rank 1 of 2. It beats every rival on p") && printed.contains("wins by 4.1"),
        "{printed}"
    );
    let report = desk.read("out/report.html");
    assert!(report.contains("gradient has rank 1 of 2") && report.contains("src=\"data:image/"));
    assert_eq!(report.matches("src=\"").count(), report.matches("src=\"data:").count());
}

#[test]
fn a_copy_of_an_untuned_rival_does_not_win_for_being_tuned() {
    let desk = Desk::with(include_str!("../faults/untuned-rivals.ron"));
    desk.write("copy.lua", include_str!("../faults/copy.lua"));
    assert!(desk.expect(0, "run mine.ron --with copy.lua --out as-is --format none").contains("EG is untuned"));

    let printed = desk.expect(0, "run mine.ron --with copy.lua --tune --out out");
    assert!(
        printed.contains("copy has rank 1 of 2") && !printed.contains("wins") && !printed.contains("untuned"),
        "{printed}"
    );
    let ranking = desk.lines("out/tables/ranking.csv");
    assert!(ranking.iter().all(|line| line["runs"] == "10" && line["cost/first"].parse::<f64>().unwrap() < 1.01));
    let account = &desk.lines("out/tables/how-it-was-ranked.csv")[0];
    assert_eq!(["method", "on seeds", "bounds"].map(|name| &account[name]), ["EG", "1 to 2", "step < 1/L"]);
    let report = desk.read("out/report.html");
    assert!(report.contains("the seeds 3 to 12, which no tuning saw") && report.contains("Data profile"));
}

#[test]
fn a_suite_runs_on_ones_own_data() {
    let desk = Desk::with("");
    desk.write("samples.csv", "a,b,label\n1,2,1\n-1,0.5,-1\n2,-1,1\n0.5,0.5,-1\n1,1,-1\n");
    let printed = desk.expect(0, "run suite-composite --data samples.csv --out out --format none");
    let problems: std::collections::BTreeSet<String> =
        desk.lines("out/summary.csv").into_iter().map(|line| line["problem"].clone()).collect();
    assert!(
        problems.contains("Sparse logistic on samples.csv")
            && problems.iter().all(|name| name.ends_with("on samples.csv"))
    );
    assert!(printed.contains("No method is recorded as tuned"), "{printed}");
    assert!(desk.expect(2, "run suite-composite --data absent.csv --out other").contains("absent.csv"));
    assert!(
        desk.expect(2, "run kojima-shindo --data samples.csv --out other")
            .contains("no problem of this preset can take")
    );
}

/// The primal–dual methods do not fit the problems without an L, which have no K either.
#[test]
fn the_suite_of_saddle_points_is_valid() {
    assert!(Desk::with("").expect(0, "check suite-saddle").contains("is valid"));
}
