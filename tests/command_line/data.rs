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

fn traffic(name: &str, iterations: u32) -> String {
    let [network, trips] = ["net", "trips"].map(|part| data(&format!("tntp/{name}_{part}.tntp")));
    format!(
        r#"Preset(version: 1, problems: {{"p": Traffic(network: File({network:?}), trips: File({trips:?}))}},
            methods: {{"m": FistaBacktracking(lambda0: 1000, restart: true)}}, measure_every: 50, record: [Gap], figures: [],
            stop: (iterations: {iterations}, metric: RelativeGap, below: 1e-13))"#
    )
}

#[test]
#[ignore = "needs the public data"]
fn the_published_equilibria_are_found_and_reached() {
    // J* comes from the set-up. The last number is how near to it a first-order method gets in these iterations.
    let networks = [
        ("SiouxFalls", 4231335.28710744, 1e-14),
        ("Anaheim", 1286032.171096032, 1e-12),
        ("Barcelona", 1265654.92203177, 1e-6),
    ];
    for (name, optimum, reached) in networks {
        let desk = Desk::with(&traffic(name, 5000));
        desk.expect(0, "run mine.ron --out out");
        let [objective, gap] =
            ["objective", "gap"].map(|column| desk.lines("out/summary.csv")[0][column].parse::<f64>().unwrap());
        assert!(
            ((objective - gap) / optimum - 1.0).abs() < 1e-13 && gap / optimum < reached,
            "{name}: {objective}, {gap}"
        );
        if name == "SiouxFalls" {
            let published = std::fs::read_to_string(data("tntp/SiouxFalls_flow.tntp")).unwrap();
            let links = desk.lines("out/links.csv");
            assert_eq!(links.len(), 76);
            for (ours, theirs) in links.iter().zip(published.lines().skip(1)) {
                let ours = ["from", "to", "flow", "cost"].map(|column| ours[column].parse::<f64>().unwrap());
                let mut pairs = ours.iter().zip(theirs.split_whitespace().map(|cell| cell.parse::<f64>().unwrap()));
                assert!(pairs.all(|(ours, theirs)| (ours / theirs - 1.0).abs() < 1e-8), "{ours:?} against {theirs}");
            }
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_congested_network_is_set_up_to_the_last_digits() {
    let desk = Desk::with(&traffic("Terrassa-Asym", 1));
    let said = desk.expect(0, "check mine.ron");
    assert!(said.contains("costs may be of another form") && !said.contains("paths may be missing"), "{said}");
}

#[test]
#[ignore = "needs the public data"]
fn the_photograph_is_denoised_and_deblurred() {
    for (options, gain) in [("Isotropic(0.1), noise: 0.1", 8.0), ("Isotropic(0.001), blur: Mean(9), noise: 0.01", 3.0)]
    {
        let desk = Desk::with(&format!(
            r#"Preset(version: 1, problems: {{"p": Restoration(image: File({:?}), prior: {options})}},
                methods: {{"m": ChambollePock(tau: 1)}}, stop: (iterations: 150), figures: [Images(), (y: Psnr)])"#,
            data("camera.png")
        ));
        desk.expect(0, "run mine.ron --out out");
        let psnr: Vec<f64> = desk.lines("out/trace.csv").iter().map(|line| line["psnr"].parse().unwrap()).collect();
        assert!(
            psnr[150] > psnr[0] + gain && desk.count("out/figures") == 2,
            "{options}: {} to {}",
            psnr[0],
            psnr[150]
        );
    }
}
