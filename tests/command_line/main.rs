//! The program, as a user runs it.

mod changes;
mod data;
mod docs;
mod interruption;
mod limits;
mod results;
mod rules;
mod section;
mod tex;
mod theory;
mod tuning;
mod window;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const PROGRAM: &str = env!("CARGO_BIN_EXE_phibench");

const SMALL: &str = r#"Preset(
    version: 1,
    problems: {"logistic": Logistic(data: Random(samples: 20, features: "m"))},
    methods: {"A": Grads(mu: "k"), "B": Fista()},
    sweep: {"m": [3, 5], "k": [0.3, 0.6]},
    repetitions: 2,
    stop: (iterations: 30),
    figures: [(y: Gap)],
)"#;

type Line = HashMap<String, String>;

fn project(path: &str) -> PathBuf {
    // Under Wine, the folder that the tests were built in has no drive.
    std::path::absolute(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// An empty folder in which the program runs.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(preset: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("mine.ron", preset);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("PHIBENCH_HOME", self.path("home"));
        command
    }

    /// All that it printed, once it has ended with `status`.
    #[track_caller]
    fn expect(&self, status: i32, arguments: &str) -> String {
        ended(&mut self.command(arguments), status)
    }

    /// Runs a line of the shell, with the program on its path.
    #[cfg(unix)]
    #[track_caller]
    fn shell(&self, status: i32, line: &str) -> String {
        let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
        ended(Command::new("sh").args(["-c", line]).current_dir(self.0.path()).env("PATH", path), status)
    }

    fn lines(&self, name: &str) -> Vec<Line> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// The three CSV files of a results folder, without their times.
    fn untimed(&self, folder: &str) -> Vec<Line> {
        let mut lines =
            ["summary", "trace", "solutions"].map(|name| self.lines(&format!("{folder}/{name}.csv"))).concat();
        lines.iter_mut().for_each(|line| drop(line.remove("seconds")));
        lines
    }

    fn count(&self, folder: &str) -> usize {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten().flatten();
        entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')).count()
    }
}

#[track_caller]
fn ended(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

/// The limit only ends a test that would hang.
#[track_caller]
fn wait_until(mut is_reached: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_reached() {
        assert!(began.elapsed() < Duration::from_secs(120), "it never got there");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn bad_input_ends_with_status_2_and_writes_nothing() {
    let desk = Desk::with(&SMALL.replace("Fista()", "Fista(stp: 1)"));
    assert!(
        desk.expect(2, "run mine.ron --out out")
            .contains("mine.ron, line 4, column 52: `Fista` has no field `stp`; did you mean `step`?")
    );
    assert!(desk.expect(2, "check rotatoin").contains("did you mean `rotation`?"));
    for flags in ["--shard 3/2", "--jobs 0", "--format jpg", "--size 1x1"] {
        desk.expect(2, &format!("run rotation --out out {flags}"));
    }
    assert!(!desk.path("out").exists());
}

#[test]
fn without_a_display_it_points_to_run() {
    if cfg!(target_os = "linux") {
        let desk = Desk::with("");
        assert!(
            ended(desk.command("").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"), 1).contains("`phibench run")
        );
    }
}

#[test]
fn completions_name_the_commands() {
    assert!(Desk::with("").expect(0, "completions bash").contains("--shard"));
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_memory_cap_large_problems_are_refused() {
    let desk = Desk::with("");
    for problem in ["HpHard(size: 30000)", "Sun(size: 9e7)", "Logistic(data: Random(samples: 1e5, features: 1e5))"] {
        desk.write(
            "mine.ron",
            &format!(
                r#"Preset(version: 1, problems: {{"p": {problem}}}, methods: {{"m": Grads()}}, stop: (iterations: 1))"#
            ),
        );
        for cap in ["-v", "-d"] {
            let message = desk.shell(2, &format!("ulimit {cap} 4000000; phibench run mine.ron --out out"));
            assert!(message.contains("the limit is 4.1 GB"), "{message}");
        }
    }
}

#[test]
fn a_folder_of_presets_is_a_paper() {
    let desk = Desk::with("");
    let preset = r#"Preset(version: 1, problems: {"line": Formula(size: 1, operator: "x[1]")},
        methods: {"half": ForwardBackward(step: 0.5), "slow": ForwardBackward(step: 0.25)},
        stop: (iterations: 99, metric: Norm, below: 1e-3), figures: [],
        claims: [
            Ahead(method: "slow", of: "half", by: Iteration, says: "<b>slow</b>, but sure"),
            Reports(method: "half", by: Iteration, value: 10),
        ])"#;
    for folder in ["paper", "empty"] {
        fs::create_dir(desk.path(folder)).unwrap();
    }
    desk.write("paper/one.ron", preset);
    desk.write("paper/._one.ron", "what macOS leaves beside a file on a foreign disk");
    desk.expect(0, "reproduce paper --out out");
    let verdicts = desk.read("out/one/verdicts.csv");
    let expected = [
        "claim,subject,says,ours,verdict,remark",
        r#"1,line: slow against half,"<b>slow</b>, but sure",iterations: 25 against 10,differs,"#,
        "2,line: half,iterations: 10,10,exact,",
    ];
    assert!(
        verdicts.lines().count() == 3 && verdicts.lines().zip(expected).all(|(line, start)| line.starts_with(start)),
        "{verdicts}"
    );
    assert!(
        desk.read("out/report.html").contains("&lt;b&gt;slow")
            && desk.read("out/verdicts.md").contains("1 exact, 1 differs")
    );

    desk.write("paper/two.ron", &preset.replace(r#"of: "half""#, r#"of: "halt""#));
    assert!(desk.expect(2, "reproduce paper --out other").contains("two.ron, line 5"));
    assert!(desk.expect(2, "reproduce empty --out other").contains("holds no preset"));
}

#[test]
fn a_paper_is_reproduced_with_its_verdicts() {
    let desk = Desk::with("");
    desk.expect(0, "reproduce hieu2019 --out out");
    let report = desk.read("out/report.html");
    let verdicts = desk.read("out/verdicts.md");
    assert!(
        report.contains("hieu2019-figure3/figures/sun-m-300-dn-iterations.png")
            && desk.count("out/hieu2019-figure3/figures") == 2
    );
    let published = fs::read_to_string(project("docs/verdicts.md")).unwrap();
    assert!(verdicts.contains("| differs |") && verdicts.lines().all(|line| published.contains(line)));
}

#[test]
fn check_says_what_a_data_file_holds_and_run_that_it_is_no_preset() {
    let desk = Desk::with("");
    desk.write("sheet.csv", "a;y\n0,5;yes\n2;no\n");
    assert!(desk.expect(0, "check sheet.csv").contains("2 rows × 1 feature; table with semicolons, header on line 1"));
    assert!(desk.expect(2, "run sheet.csv --out out").contains("sheet.csv is no preset"));
}

#[test]
fn run_says_what_it_read_as_check_does() {
    let desk = Desk::with(
        r#"Preset(version: 1, problems: {"p": Lasso(data: File(path: "a.csv", missing: Drop))}, methods: {"m": Fista()},
            start: File("start.csv"), stop: (iterations: 1))"#,
    );
    desk.write("a.csv", "a,y\n1,2\n,3\n");
    desk.write("start.csv", "# mine\n1\n");
    for command in ["check mine.ron", "run mine.ron --out out", "check out/preset.ron"] {
        let printed = desk.expect(0, command);
        let expected = ["a.csv: 1 row × 1 feature", "notice: left out line 3: a value is missing", "start.csv: 1 row"];
        assert!(expected.iter().all(|words| printed.contains(words)), "{printed}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn compressed_data_is_held_to_the_memory_limit() {
    use std::io::Write;
    let desk = Desk::with("");
    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    megabyte.write_all(&b"1,2\n".repeat(1 << 18)).unwrap();
    fs::write(desk.path("huge.gz"), megabyte.finish().unwrap().repeat(5000)).unwrap();
    assert!(desk.shell(2, "ulimit -v 4000000; phibench check huge.gz").contains("an eighth of the memory limit"));
}
