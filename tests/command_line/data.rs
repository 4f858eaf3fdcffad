//! Public data sets, which are not part of the project. `PHIBENCH_DATA` names their folder.

use std::path::PathBuf;

use super::Desk;

fn data(name: &str) -> PathBuf {
    std::path::absolute(PathBuf::from(std::env::var_os("PHIBENCH_DATA").expect("PHIBENCH_DATA is set")).join(name))
        .unwrap()
}

pub fn logistic(name: &str, more: &str) -> String {
    format!(
        r#"Preset(version: 1, problems: {{"p": Logistic(data: File({:?}), {more})}},
            methods: {{"GRADS": Grads(), "EGRAAL": Egraal(), "FISTA": Fista()}},
            previous: Uniform(0, 1), stop: (iterations: 3000, metric: OwnResidual, below: 1e-12))"#,
        data(name)
    )
}

#[test]
#[ignore = "needs the public data"]
fn the_published_optima_are_found_and_reached() {
    for (name, optimum, weight) in
        [("heart_scale", 100.5685263450, "γ = 0.705"), ("a9a", 12123.5941840515, "γ = 87.605")]
    {
        let desk = Desk::with(&logistic(name, ""));
        assert!(desk.expect(0, "check mine.ron").contains(weight));
        desk.expect(0, "run mine.ron --out out");
        for line in desk.lines("out/summary.csv") {
            let [objective, gap] = ["objective", "gap"].map(|column| line[column].parse::<f64>().unwrap());
            assert!(((objective - gap) / optimum - 1.0).abs() < 1e-12, "{line:?}");
            assert!(gap / optimum < if line["method"] == "GRADS" { 5e-5 } else { 1e-9 }, "{line:?}");
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn libsvm_files_of_other_tools_are_read() {
    assert!(Desk::with(&logistic("test-1.libsvm", "")).expect(0, "check mine.ron").contains("9 rows × 7 features"));
    assert!(Desk::with(&logistic("svmlight_classification.txt", "")).expect(2, "check mine.ron").contains("4 classes"));
    Desk::with(&logistic("svmlight_classification.txt", "positive: 1")).expect(0, "check mine.ron");
}

#[test]
#[ignore = "needs the public data"]
fn matrix_market_files_equal_scipys_reading() {
    let files = std::fs::read_dir(data("matrix-market")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> = files.filter(|file| file.extension().unwrap() == "mtx").collect();
    assert!(!files.is_empty());
    for file in files {
        let [ours, theirs] = ["mtx", "csv"].map(|end| {
            let desk = Desk::with(&format!(
                r#"Preset(version: 1, problems: {{"p": MatrixGame(matrix: File({:?}))}}, methods: {{"m": Grads()}},
                    start: Uniform(0, 1), stop: (iterations: 0))"#,
                file.with_extension(end)
            ));
            desk.expect(0, "run mine.ron --out out --format none");
            ["natural_residual", "gap"].map(|column| desk.lines("out/summary.csv")[0][column].parse::<f64>().unwrap())
        });
        assert!(ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= 1e-13 * b.abs()), "{file:?}");
    }
}
