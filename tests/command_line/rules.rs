//! Rules in files: `--with`, the tuner, resuming, and `phibench rule`.

use super::Desk;

/// F = diag(1, 4)x, on which the best step is 0.4.
const QUADRATIC: &str = r#"Preset(
    version: 1,
    problems: {"p": Affine(matrix: [[1, 0], [0, 4]], offset: [0, 0])},
    methods: {"EG": Extragradient(step: "0.1/L")},
    stop: (iterations: 5000, metric: NaturalResidual, below: 1e-10),
    figures: [(y: NaturalResidual, x: Time)],
)"#;

const GRADIENT: &str = "given lambda = 0.05 in (0, 1/L)
given c = 1
x_{n+1} = x_n - lambda c^0 F(x_n)
check norm(x_{n+1}) <= norm(x_n)
check n <= 2";

fn desk() -> Desk {
    let desk = Desk::with(QUADRATIC);
    desk.write("gradient.rule", GRADIENT);
    desk
}

#[test]
fn the_tuner_keeps_within_a_range_and_names_a_parameter_that_has_none() {
    let desk = desk();
    let said = desk.expect(0, "tune mine.ron --with gradient.rule --only gradient --out out");
    assert!(said.contains("c has no range") && !said.contains("lambda has"), "{said}");
    let trials = desk.lines("out/tuning.csv");
    let steps = trials.iter().filter(|trial| !trial["cost"].is_empty()).map(|trial| trial["lambda"].parse().unwrap());
    let longest = steps.fold(0.0, f64::max);
    assert!((0.2..0.25).contains(&longest), "{longest}");
}

#[test]
fn the_checks_are_written_and_a_changed_rule_is_not_resumed() {
    let desk = desk();
    let run = "run mine.ron --with gradient.rule --out out --format none --resume";
    desk.expect(0, run);
    let before = desk.lines("out/summary.csv");
    desk.expect(0, run);
    assert_eq!(desk.lines("out/summary.csv"), before);
    let cells = |line: &super::Line| ["check", "verdict", "iteration", "left", "right"].map(|name| line[name].clone());
    let checks: Vec<_> = desk.lines("out/checks.csv").iter().map(cells).collect();
    assert_eq!(checks, [["1", "holds", "", "", ""], ["2", "fails", "3", "3", "2"]]);

    desk.write("gradient.rule", "x_{n+1} = 0 x_n");
    desk.expect(0, run);
    let after = desk.lines("out/summary.csv");
    assert!(after[0] == before[0] && after[1]["iterations"] == "1" && !desk.path("out/checks.csv").exists());
}

#[test]
fn only_an_interpreted_method_gets_a_note_on_its_time() {
    let desk = desk();
    desk.write("gradient.lua", "function step(x) return x - 0.2 * F(x) end");
    for (file, is_noted) in [("gradient.rule", false), ("gradient.lua", true)] {
        desk.expect(0, &format!("run mine.ron --with {file} --out out"));
        assert_eq!(desk.read("out/report.html").contains("write it as a rule"), is_noted);
    }
}

#[test]
fn a_rule_is_printed_and_a_wrong_one_is_underlined() {
    let desk = desk();
    assert!(desk.expect(0, "rule Tseng").contains("source: Tseng 2000"));
    assert!(desk.expect(0, "rule gradient.rule --latex").contains(r"\State $x_{n+1} = x_{n} - \lambda"));
    assert!(desk.expect(0, "rule gradient.rule").contains("#   xₙ₊₁ = xₙ − λ"));
    assert!(desk.expect(2, "rule Tsneg").contains("Tseng"));
    desk.write("wrong.rule", "x_{n+1} = x_n - y_n");
    let said = desk.expect(2, "rule wrong.rule");
    assert!(said.contains("line 1, column 17") && said.contains("                ^^^"), "{said}");
}

#[cfg(unix)]
#[test]
#[ignore = "needs pdflatex, with algorithm and algpseudocode"]
fn the_latex_of_every_built_in_rule_compiles() {
    let desk = desk();
    let ruled = phibench::internals::method::ALL.iter().filter(|family| family.rule().is_some());
    let names = ruled.map(|family| family.spec.name).chain(["gradient.rule"]);
    let algorithms: String =
        names.map(|name| desk.expect(0, &format!("rule {name} --latex")) + "\\clearpage\n").collect();
    let preamble = r"\documentclass{article}\usepackage{amsmath, algorithm, algpseudocode}";
    desk.write("page.tex", &format!("{preamble}\\begin{{document}}\n{algorithms}\\end{{document}}"));
    desk.shell(0, "pdflatex -halt-on-error -interaction=nonstopmode page.tex");
}
