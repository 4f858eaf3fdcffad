//! Ctrl-C, kills and full disks.
#![cfg(unix)]

use std::process::Stdio;

use super::{Desk, SMALL, wait_until};

#[test]
fn a_signal_during_the_second_run_keeps_the_first() {
    // The tests themselves may run under `nohup`, which only GNU's `env` can undo.
    for signals in ["INT", "TERM", "TERM HUP"].into_iter().chain(cfg!(target_os = "linux").then_some("HUP")) {
        interrupt_with(signals);
    }
}

#[test]
fn under_nohup_a_closed_terminal_is_ignored() {
    let desk = Desk::with(&SMALL.replace("iterations: 30", "iterations: 1e14, seconds: 0.1"));
    let mut nohup = std::process::Command::new("nohup");
    nohup.args([super::PROGRAM, "run", "mine.ron", "--out", "out"]).current_dir(desk.path(""));
    let mut child = nohup.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| desk.count("out/runs") > 0);
    desk.shell(0, &format!("kill -HUP {}", child.id()));
    assert!(child.wait().unwrap().success());
}

fn interrupt_with(signals: &str) {
    let methods = r#""first": Grads(), "second": Script(file: "second.lua"), "third": Egraal()"#;
    let desk = Desk::with(&format!(
        r#"Preset(version: 1, problems: {{"p": Sun(size: 9)}}, methods: {{{methods}}}, stop: (iterations: 9))"#
    ));
    desk.write("second.lua", "function step(x) while true do end end");
    let mut command = std::process::Command::new("env");
    command.args((signals == "HUP").then_some("--default-signal=HUP")).arg(super::PROGRAM).current_dir(desk.path(""));
    let mut child = command.args("run mine.ron --out out --jobs 1".split(' ')).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| desk.count("out/runs") == 1);
    desk.shell(0, &format!("for signal in {signals}; do kill -$signal {}; done", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let before = desk.lines("out/summary.csv");
    assert_eq!(
        before.iter().map(|line| &*line["status"]).collect::<Vec<_>>(),
        ["iteration_limit", "cancelled", "cancelled"]
    );

    desk.write("second.lua", "function step(x) return x end");
    assert!(desk.expect(0, "run mine.ron --out out --resume").contains("kept 1 finished run of 3"));
    assert_eq!(desk.lines("out/summary.csv")[0], before[0]);
}

#[test]
fn a_kill_while_results_are_written_leaves_the_earlier_ones_whole() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out");
    let before = desk.untimed("out");
    desk.write(
        "mine.ron",
        &SMALL.replace("iterations: 30", "iterations: 10000").replace("repetitions: 2", "repetitions: 10"),
    );
    let mut child = desk.command("run mine.ron --out out").stdout(Stdio::null()).spawn().unwrap();
    let is_half_written = |entry: std::fs::DirEntry| {
        entry.file_name().to_string_lossy().starts_with(".phibench-partial")
            && entry.metadata().is_ok_and(|file| file.len() > 100_000)
    };
    wait_until(|| std::fs::read_dir(desk.path("out")).unwrap().flatten().any(is_half_written));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(desk.untimed("out") == before);
    desk.expect(0, "merge out --out reopened");
    assert!(desk.expect(0, "run mine.ron --out out --resume --format none").contains("kept 60 finished runs of 60"));
}

#[test]
fn a_write_that_fails_gives_an_error_and_leaves_the_earlier_results_whole() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out");
    let before = desk.untimed("out");
    desk.write("mine.ron", &SMALL.replace("iterations: 30", "iterations: 200"));
    // A cap on a file's size fails a write as a full disk does.
    let message = desk.shell(1, "trap '' XFSZ; ulimit -f 100; phibench run mine.ron --out out");
    assert!(message.contains("cannot write out/trace.csv") && desk.untimed("out") == before, "{message}");
}
