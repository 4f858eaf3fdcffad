//! Results folders: their files, resuming, shares and merging.

use std::fs;

use super::{Desk, SMALL, project};

#[test]
fn the_files_have_their_columns_and_a_row_for_every_combination() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out --format png,svg,pdf,tex");
    let metrics = "dn,own_residual,natural_residual,objective,gap,distance,norm,step";
    let columns = [
        ("summary", format!("status,iterations,f_evals,prox_evals,seconds,{metrics},stop_reason"), 16),
        ("trace", format!("iteration,f_evals,prox_evals,seconds,{metrics}"), 16 * 31),
        ("solutions", "index,value".to_owned(), 8 * (3 + 5)),
    ];
    for (name, columns, rows) in columns {
        let text = desk.read(&format!("out/{name}.csv"));
        assert_eq!(
            (text.lines().next().unwrap(), text.lines().count()),
            (&*format!("problem,method,seed,m,k,{columns}"), rows + 1)
        );
    }
    assert_eq!(desk.count("out/figures"), 2 * 4);
    assert!(["program: \"", "cpu: \"", "threads: "].iter().all(|field| desk.read("out/results.ron").contains(field)));
}

#[test]
fn results_depend_neither_on_threads_nor_on_vector_instructions() {
    let desk = Desk::with(
        &SMALL.replace("samples: 20", "samples: 3000").replace("[3, 5]", "[400]").replace("(y: Gap)", "(y: Dn)"),
    );
    desk.expect(0, "run mine.ron --out one --jobs 1 --format none");
    desk.expect(0, "run one/preset.ron --out three --jobs 3 --format none");
    super::ended(desk.command("run mine.ron --out portable --format none").env("PHIBENCH_SIMD", "portable"), 0);
    assert!(desk.untimed("one") == desk.untimed("three") && desk.untimed("one") == desk.untimed("portable"));
}

#[test]
fn resuming_solves_only_what_changed() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out");
    desk.write(
        "mine.ron",
        &SMALL.replace(r#""A": Grads(mu: "k"), "B": Fista()"#, r#""C": Fista(), "A": Grads(mu: "k")"#),
    );
    assert!(desk.expect(0, "run mine.ron --out out --resume").contains("kept 12 finished runs of 12"));
    desk.write("mine.ron", &SMALL.replace("Fista()", "Fista(restart: true)"));
    assert!(desk.expect(0, "run mine.ron --out out --resume").contains("kept 8 finished runs of 12"));
}

#[test]
fn a_run_replaces_its_own_files_and_no_others() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out --format svg");
    desk.write("out/figures/mine.svg", "mine");
    desk.expect(0, "run mine.ron --out out");
    assert_eq!((desk.count("out/figures"), &*desk.read("out/figures/mine.svg")), (3, "mine"));
    desk.write("summary.csv", "mine");
    assert!(desk.expect(2, "run mine.ron --out .").contains("was not written by phibench"));
    assert!(desk.expect(1, "run mine.ron --out summary.csv/below").contains("cannot write"));
}

#[cfg(unix)]
#[test]
fn a_file_that_is_written_again_keeps_its_link_and_mode() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out --format svg");
    for name in ["out/summary.csv", "out/figures/logistic-m-3-gap-iterations.svg"] {
        desk.shell(0, &format!("echo old > paper && chmod 640 paper && ln -sf \"$PWD/paper\" {name}"));
        desk.expect(0, "run mine.ron --out out --format svg");
        assert!(desk.path(name).is_symlink() && desk.read("paper").len() > 100, "{name}");
        assert_eq!(fs::metadata(desk.path("paper")).unwrap().permissions().mode() & 0o777, 0o640);
        fs::remove_file(desk.path(name)).unwrap();
    }
}

#[test]
fn merged_shares_equal_one_run_and_wrong_ones_are_named() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out whole");
    (1..=3).for_each(|share| drop(desk.expect(0, &format!("run mine.ron --out s{share} --shard {share}/3"))));
    desk.expect(0, "merge s3 s1 s2 --out merged");
    assert!(desk.untimed("merged") == desk.untimed("whole"));
    let figure = |folder: &str| fs::read(desk.path(folder).join("figures/logistic-m-3-gap-iterations.png")).unwrap();
    assert!(figure("merged") == figure("whole"));

    desk.write("other.ron", &SMALL.replace("30", "31"));
    desk.expect(0, "run other.ron --out foreign --shard 3/3");
    for (shares, message) in [
        ("s1 s3", "share 2/3 is missing"),
        ("s1 s2 s2 s3", "share 2/3 is repeated"),
        ("s1 s2 foreign", "foreign is a foreign share"),
    ] {
        assert!(desk.expect(2, &format!("merge {shares} --out bad")).contains(message));
    }
}

#[cfg(unix)]
#[test]
fn the_slurm_script_does_the_same_shares_when_some_are_submitted_again() {
    let desk = Desk::with(SMALL);
    let submit = |status: i32, tasks: &[usize], arguments: &str| {
        let array = format!("SLURM_ARRAY_TASK_COUNT={} SLURM_ARRAY_TASK_MAX={}", tasks.len(), tasks[tasks.len() - 1]);
        let script = project("assets/slurm.sh");
        let task =
            |id| desk.shell(status, &format!("{array} SLURM_ARRAY_TASK_ID={id} sh {script:?} mine.ron {arguments}"));
        tasks.iter().map(task).collect::<String>()
    };
    submit(0, &[1, 2, 3, 4], "shares");
    assert_eq!(submit(0, &[1, 2], "shares").matches("kept 3 finished runs of 3").count(), 2);
    fs::remove_dir_all(desk.path("shares/3")).unwrap();
    submit(0, &[3], "shares");
    desk.shell(0, "phibench merge shares/* --out merged && phibench run mine.ron --out whole");
    assert!(desk.untimed("merged") == desk.untimed("whole"));

    assert!(submit(2, &[1], "shares 8").contains("of 4 shares, not 8"));
    assert!(submit(2, &[3], "fresh").contains("give the number of shares"));
    submit(0, &[3], "fresh 4");
}
#[test]
fn the_frozen_samples_of_version_1_open_whole() {
    assert_opens_whole("tests/frozen/v1", 9);
}

/// Only results have a version 2.
#[test]
fn the_frozen_results_of_version_2_open_whole() {
    let desk = assert_opens_whole("tests/frozen/v2", 4);
    for name in ["verdicts.csv", "links.csv"] {
        let frozen = std::fs::read_to_string(project("tests/frozen/v2/results").join(name)).unwrap();
        assert_eq!(desk.read(&format!("reopened/{name}")), frozen);
    }
}

/// The versions are still those, but there are rules, starts, styles, tables and figures of theory.
#[test]
fn the_frozen_samples_with_rules_open_whole() {
    let desk = assert_opens_whole("tests/frozen/with-rules", 3);
    for name in ["checks.csv", "verdicts.csv", "tables/main.csv"] {
        let frozen = std::fs::read_to_string(project("tests/frozen/with-rules/results").join(name)).unwrap();
        assert_eq!(desk.read(&format!("reopened/{name}")), frozen);
    }
    super::ended(desk.command("run --out theory").arg(project("tests/frozen/with-rules/theory.ron")), 0);
    assert_eq!([desk.lines("theory/worst-case.csv").len(), desk.count("theory/figures")], [2, 2]);
}

/// Both the stored results, and a new run of their preset, have the frozen numbers and this many figures.
fn assert_opens_whole(folder: &str, figures: usize) -> Desk {
    let desk = Desk::with("");
    let [preset, results] = ["preset.ron", "results"].map(|name| project(folder).join(name));
    super::ended(desk.command("merge --out reopened").arg(&results), 0);
    super::ended(desk.command("run --out again").arg(preset), 0);
    for name in ["summary.csv", "trace.csv", "solutions.csv"] {
        let frozen = desk.lines(results.join(name).to_str().unwrap());
        for (folder, is_timed) in [("reopened", true), ("again", false)] {
            let ours = desk.lines(&format!("{folder}/{name}"));
            assert_eq!(ours.len(), frozen.len());
            for (ours, frozen) in ours.iter().zip(&frozen) {
                assert!(
                    frozen.iter().all(|(column, cell)| ours[column] == *cell || !is_timed && column == "seconds"),
                    "{ours:?}"
                );
            }
        }
    }
    assert_eq!([desk.count("reopened/figures"), desk.count("again/figures")], [figures; 2]);
    desk
}

#[test]
fn the_report_keeps_the_lines_of_its_preset() {
    let desk = Desk::with(SMALL);
    desk.expect(0, "run mine.ron --out out");
    assert!(desk.read("out/report.html").contains("<pre>Preset(\n    version: 1,\n"));
}
