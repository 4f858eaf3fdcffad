//! Inputs and results that change while they are in use.

use std::process::{Child, Stdio};

use super::{Desk, SMALL, wait_until};

/// Each seed ends at x = step + b, where the script gives the step and the data file gives b.
const FROM_FILES: &str = r#"Preset(
    version: 1,
    problems: {"p": Affine(matrix: [[0]], offset: File("b.csv"))},
    methods: {"mine": Script(file: "mine.lua")},
    start: Uniform(0, 1),
    repetitions: 8,
    stop: (iterations: 1e14, seconds: 0.1),
    figures: [],
)"#;

impl Desk {
    fn with_files() -> Self {
        let desk = Self::with(FROM_FILES);
        desk.write_files(1, 10);
        desk
    }

    fn write_files(&self, step: u32, b: u32) {
        self.write("mine.lua", &format!("function step(x) return {step} + F(x) end"));
        self.write("b.csv", &b.to_string());
    }

    /// Starts a run into `out`, and waits for its first result.
    fn start(&self, flags: &str) -> Child {
        let mut command = self.command(&format!("run mine.ron --out out --jobs 1 {flags}"));
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| self.count("out/runs") > 0);
        child
    }

    fn solutions(&self) -> Vec<f64> {
        self.lines("out/solutions.csv").iter().map(|line| line["value"].parse().unwrap()).collect()
    }
}

#[test]
fn files_that_are_saved_during_a_run_stay_out_of_it() {
    let desk = Desk::with_files();
    let mut run = desk.start("");
    desk.write_files(2, 20);
    assert!(run.wait().unwrap().success());
    assert_eq!(desk.solutions(), [11.0; 8]);
    desk.expect(0, "run mine.ron --out out --resume");
    assert_eq!(desk.solutions(), [22.0; 8]);
}

#[test]
fn stored_results_are_not_drawn_with_data_that_has_changed() {
    let desk = Desk::with(
        r#"Preset(version: 1, problems: {"p": Restoration(image: File("truth.csv"), prior: Isotropic(0.1), noise: 0.1)},
            methods: {"mine": ChambollePock()}, stop: (iterations: 9), figures: [Images()])"#,
    );
    desk.write("truth.csv", "0,1,0\n1,0,1\n0,1,0");
    desk.expect(0, "run mine.ron --out out");
    assert!(!desk.expect(0, "merge out --out same").contains("has changed"));
    assert_eq!(desk.count("same/figures"), 1);

    desk.write("truth.csv", "1,0,1\n0,1,0\n1,0,1");
    assert!(desk.expect(0, "merge out --out other").contains("truth.csv has changed since these results were made"));
    assert_eq!(desk.count("other/figures"), 0);
    assert_eq!(desk.untimed("other"), desk.untimed("out"));
}

#[test]
fn a_folder_is_locked_until_its_run_ends_or_is_killed() {
    let desk = Desk::with(
        r#"Preset(version: 1, problems: {"p": Sun(size: 9)}, stop: (iterations: 9), figures: [],
            methods: {"a": Grads(), "b": Egraal(), "endless": Script(code: "function step(x) while true do end end")})"#,
    );
    let mut first = desk.start("--shard 2/2");
    for second in ["run rotation --out out", "run mine.ron --out out --shard 2/2", "run rotation --out out --shard 1/2"]
    {
        assert!(desk.expect(2, second).contains("another phibench is writing to out"), "{second}");
    }
    desk.expect(0, "run mine.ron --out out --shard 1/2");
    assert_eq!(desk.count("out/runs"), 2);

    first.kill().and_then(|()| first.wait()).unwrap();
    desk.expect(0, "run rotation --out out --format none");
    assert_eq!(desk.count("out"), std::fs::read_dir(desk.path("out")).unwrap().count());
}

#[test]
fn a_file_that_cannot_be_replaced_leaves_all_the_others_as_they_were() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out");
    let contents =
        || ["results.ron", "preset.ron", "summary.csv", "trace.csv"].map(|name| desk.read(&format!("out/{name}")));
    let before = contents();
    // On no system does a file replace a folder.
    std::fs::remove_file(desk.path("out/report.html")).unwrap();
    std::fs::create_dir(desk.path("out/report.html")).unwrap();
    desk.write("mine.ron", &SMALL.replace("iterations: 30", "iterations: 31").replace("(y: Gap)", "(y: Norm)"));
    let figures = desk.count("out/figures");
    let said = desk.expect(1, "run mine.ron --out out");
    assert!(said.contains("report.html") && said.contains("no other file was replaced"), "{said}");
    assert!(contents() == before && desk.count("out/figures") == figures);
    desk.expect(0, "merge out --out earlier");

    std::fs::remove_dir(desk.path("out/report.html")).unwrap();
    assert!(desk.expect(0, "run mine.ron --out out --resume").contains("kept 12 finished runs of 12"));
}
