//! Input that asks for too much is refused under a cap on memory, and the rest ends under a cap on time.
#![cfg(target_os = "linux")]

use super::Desk;

/// Two gigabytes, and two minutes of processor time. The second cap only ends a test that would hang.
const CAPS: &str = "ulimit -v 2000000; ulimit -t 120";

fn desk_with(problem: &str, rest: &str) -> Desk {
    Desk::with(&format!(
        r#"Preset(version: 1, problems: {{"p": {problem}}}, methods: {{"m": Grads()}}, stop: (iterations: 1), {rest})"#
    ))
}

#[track_caller]
fn assert_refused(desk: &Desk, command: &str, cause: &str) {
    let message = desk.shell(2, &format!("{CAPS}; phibench {command} mine.ron --out out --jobs 2"));
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_sparse_file_is_not_made_dense_past_the_limit() {
    for problem in [
        r#"OptimalControl(dynamics: File("a.mtx"), input: 1, horizon: 1, initial: 1)"#,
        r#"Restoration(image: Phantom(16), blur: File("a.mtx"))"#,
        r#"Restoration(image: File("a.mtx"))"#,
        r#"Sun(size: 100000, g: Polyhedron(File("a.mtx"), 1))"#,
        r#"Sun(size: 100000, g: Hyperplanes(File("a.mtx"), 1))"#,
    ] {
        let desk = desk_with(problem, "");
        desk.write("a.mtx", "%%MatrixMarket matrix coordinate real general\n100000 100000 1\n1 1 1\n");
        assert_refused(&desk, "run", "limit");
    }
}

#[test]
fn the_largest_kernel_takes_no_more_than_it_has_reserved() {
    let desk = desk_with("Restoration(image: Phantom(16), blur: Mean(9999))", "");
    desk.shell(0, &format!("{CAPS}; phibench check mine.ron"));
}

#[test]
fn the_vectors_of_formulas_count_towards_the_limit() {
    let integrals = vec!["cumulative(x)"; 700].join("+");
    let norms = vec![r#""norm(x)""#; 20_000].join(",");
    for problem in [
        format!(r#"FunctionSpace(nodes: 1e6, operator: "{integrals}")"#),
        format!("Formula(size: 20000, operator: [{norms}])"),
    ] {
        assert_refused(&desk_with(&problem, ""), "run", "the formula needs about");
    }
}

#[test]
fn a_search_for_a_witness_is_held_to_the_limit() {
    assert_refused(
        &desk_with(r#"Formula(size: 5e6, operator: "x[i]^3")"#, ""),
        "analyse",
        "its assumptions needs about",
    );
}

#[test]
fn many_long_ranges_are_refused_before_they_are_written_out() {
    let ranges: Vec<String> = (1..=64).map(|number| format!(r#""v{number}": Steps(1, 1e6, 1)"#)).collect();
    assert_refused(&desk_with("Sun(size: 2)", &format!("sweep: {{{}}}", ranges.join(","))), "run", "limit of 10^6");
}

#[test]
fn long_labels_and_lists_take_no_longer_than_their_length() {
    let captions = vec!["Ssim"; 100_000].join(",");
    for rest in [
        format!(r#"title: "{}""#, "_{".repeat(1_000_000)),
        format!(r#"title: "{}""#, "_{a}".repeat(300_000)),
        format!(r#"/*{}*/ notes: "{}""#, "\n".repeat(8_000_000), r"$\\x$ ".repeat(100_000)),
        format!("figures: [Images(captions: [{captions}])]"),
    ] {
        desk_with("Restoration(image: Phantom(64))", &rest)
            .shell(0, &format!("{CAPS}; phibench run mine.ron --out out"));
    }
}

#[test]
fn a_long_sweep_is_summed_up_in_a_grid_and_in_the_section() {
    let sweep = r#"sweep: {"m": Steps(2, 41, 1)}, figures: [Grid(all_instances: true, figures: [(y: Dn)])]"#;
    let desk = desk_with(r#"Sun(size: "m")"#, sweep);
    desk.shell(0, &format!("{CAPS}; phibench run mine.ron --out out --format tex"));
    assert!(desk.read("out/section.tex").contains("takes 40 values from $2$ to $41$."));
    let grid = desk.read("out/figures/grid.tex");
    assert!(grid.contains("(z) ") && grid.contains("Only the first 26 panels are shown"));
}
