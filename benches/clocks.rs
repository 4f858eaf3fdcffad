//! Whether equal work reads equal: three equal methods, on the command line and in the window at three paces.
//!
//! `cargo bench --bench clocks --features internals`

mod screen;

use std::collections::HashMap;
use std::process::{Command, Stdio};

use screen::Screen;

const ROUNDS: usize = 3;
const PACES: [Option<f64>; 3] = [None, Some(1.0), Some(3.0)];

/// A name, a problem, and its iterations.
const CASES: [(&str, &str, u32); 5] = [
    ("2 unknowns", "GaussianValley()", 500),
    ("`Sun`, 300", "Sun(size: 300)", 150),
    ("`Logistic`, 200 × 500", "Logistic(data: Random(samples: 200, features: 500))", 2400),
    ("`Sun`, 300,000", "Sun(size: 300000)", 300),
    ("`HpHard`, 3,000", "HpHard(size: 3000)", 100),
];

fn preset(problem: &str, iterations: u32) -> String {
    let methods = r#""A": Grads(mu: 0.72), "B": Grads(mu: 0.7), "C": Grads(mu: 0.71)"#;
    format!(
        r#"Preset(version: 1, problems: {{"p": {problem}}}, methods: {{{methods}}}, stop: (iterations: {iterations}))"#
    )
}

fn on_command_line(preset: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("case.ron"), preset).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_phibench"));
    command.args(["run", "case.ron", "--out", "out"]).current_dir(folder.path()).stdout(Stdio::null());
    assert!(command.status().unwrap().success());
    let mut summary = csv::Reader::from_path(folder.path().join("out/summary.csv")).unwrap();
    summary.deserialize::<HashMap<String, String>>().map(|line| line.unwrap()["seconds"].parse().unwrap()).collect()
}

fn in_window(preset: &str, pace: Option<f64>) -> Vec<f64> {
    let mut screen = Screen::launch(preset, pace);
    screen.settle();
    screen.window.seconds_of_runs()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The slowest over the quickest.
fn spread(seconds: &[f64]) -> f64 {
    seconds.iter().copied().fold(0.0, f64::max) / seconds.iter().copied().fold(f64::INFINITY, f64::min)
}

fn main() {
    println!("| case | command line | window: full speed | over 1 s | over 3 s | worst spread |");
    println!("| --- | --: | --: | --: | --: | --: |");
    for (name, problem, iterations) in CASES {
        let preset = preset(problem, iterations);
        // Each round has the command line first, and then the window at each pace.
        let round = |_| [vec![on_command_line(&preset)], PACES.map(|pace| in_window(&preset, pace)).to_vec()].concat();
        let rounds: Vec<Vec<Vec<f64>>> = (0..ROUNDS).map(round).collect();
        let total = |seconds: &[f64]| seconds.iter().sum::<f64>();
        let spread_in = |column: usize| median(rounds.iter().map(|round| spread(&round[column])));

        let milliseconds = 1e3 * median(rounds.iter().map(|round| total(&round[0]) / 3.0));
        print!("| {name} | {:.2} ({milliseconds:.3} ms) ", spread_in(0));
        for column in 1..=PACES.len() {
            let ratio = median(rounds.iter().map(|round| total(&round[column]) / total(&round[0])));
            print!("| {:.2} (× {ratio:.2}) ", spread_in(column));
        }
        println!("| {:.2} |", rounds.iter().flatten().map(|seconds| spread(seconds)).fold(1.0, f64::max));
    }
}
