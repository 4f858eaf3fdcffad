//! Typing a rule, looking into it, and beginning one.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{PRESET, Window};

const TEXT: &str = "The rule's text";

/// From (3, 4), each iteration halves x.
const HALVING: &str = "given c = 0.5 in (0, 1)\nd_n = c x_n\nx_{n+1} = x_n - d_n\n";

fn with_method(method: &str) -> Window {
    Window::with(&format!(
        r#"Preset(version: 1, problems: {{"p": Affine(matrix: [[1, 0], [0, 1]], offset: [0, 0])}},
            methods: {{"M": {method}}}, start: Point([3, 4]), stop: (iterations: 3))"#
    ))
}

fn editing(code: &str) -> Window {
    let mut window = with_method(&format!("Rule(code: r#\"{code}\"#)"));
    window.click("M rule");
    window
}

#[test]
fn a_fault_is_marked_as_it_is_typed_and_a_sound_text_runs_on_a_pause() {
    let mut window = editing(HALVING);
    assert_eq!(window.record(0).solution, [0.375, 0.5]);
    window.type_into(TEXT, "\nx_{n+1} = x_n/2 + 1");
    assert!(window.shows("line 2, column"));
    window.settle();
    assert!(window.text().contains(HALVING) && window.state().experiment.fault().is_none());

    window.type_into(TEXT, r"x_{n+1} = \frac{1}{\sqrt{16}} x_n");
    assert!(window.shows("1/√16"));
    window.settle();
    assert_eq!(window.record(0).solution, [3.0 / 64.0, 4.0 / 64.0]);
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.value(TEXT), HALVING);
}

#[test]
fn a_rule_in_a_file_runs_as_it_is_typed_and_is_written_only_when_it_is_saved() {
    let mut window = with_method("Grads()");
    let path = window.path("half.rule");
    std::fs::write(&path, HALVING).unwrap();
    window.drop_file(&path);
    window.settle();
    window.click("half rule");
    window.type_into(TEXT, "x_{n+1} = -x_n");
    window.settle();
    assert_eq!(window.record(1).solution, [-3.0, -4.0]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), HALVING);
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x_{n+1} = -x_n");
}

#[test]
fn after_a_step_each_name_is_listed_and_a_click_plots_it() {
    let mut window = with_method(&format!("Rule(code: r#\"{HALVING}\"#)"));
    assert!(!window.shows("M at n"));
    window.click("Step");
    window.click("Step");
    assert!(window.shows("M at n = 2"));
    assert_eq!(window.after("Plot d_n of M", 1), ["norm 1.25  (0.75, 1)"]);
    window.click("Plot d_n of M");
    assert!(window.shows("M at n = 2"));
    window.click("Resume");
    assert_eq!(window.shown_figures()[3].series[0].points[1..], [[1.0, 2.5], [2.0, 1.25], [3.0, 0.625]]);
}

#[test]
fn a_failed_check_is_shown_with_its_iteration_and_exported() {
    let mut window = editing(&format!("{HALVING}check c <= 1\ncheck norm(x_n) >= 2"));
    assert!(window.shows("check 1 holds") && window.shows("check 2 fails at iteration 3: its sides are 1.25 and 2"));
    window.click("Export figures and tables");
    window.click("Data as CSV");
    window.click("checks.csv: how each rule's checks fared");
    assert!(window.shows("fails,3,1.25,2"));
}

#[test]
fn a_copy_of_a_built_in_method_keeps_its_values_and_takes_its_steps() {
    let mut window = Window::with(PRESET);
    window.click("Edit a copy of A");
    assert!(window.value(TEXT).contains("title: GRADS") && window.value("My A mu") == "0.5");
    crate::run::assert_near(&window.record(2).solution, &window.record(0).solution, 1e-12);
}

#[test]
fn a_first_launch_points_to_an_own_method_which_the_picker_offers_first() {
    let folder = std::sync::Arc::new(tempfile::tempdir().unwrap());
    std::fs::create_dir(folder.path().join("home")).unwrap();
    std::fs::write(folder.path().join("mine.ron"), PRESET).unwrap();
    let mut window = Window::launch(folder.clone(), Some(folder.path().join("mine.ron")));
    window.settle();
    window.click("Your own method");
    assert!(window.value(TEXT).contains("title: My method") && !window.shows("Hide this hint"));
    assert_eq!(window.record(2).summary.last.iteration, 50);

    window.tap("Add a method");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.text().contains("\"My method 2\": Rule("), "{}", window.text());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(!window.shows(TEXT) && !window.text().contains("My method 2"));
}

#[test]
fn the_plots_keep_nearly_half_of_a_small_window_beside_the_editor() {
    let mut window = editing(HALVING);
    window.harness.set_size(egui::vec2(1280.0, 720.0));
    window.settle();
    let editor = window.harness.get_by_label(TEXT).rect();
    let [first, last] =
        ["Metric of plot 1", "Logarithmic x of plot 4"].map(|name| window.harness.get_by_label(name).rect());
    assert!(editor.width() > 300.0 && editor.max.x < first.min.x && first.min.x < 700.0 && last.max.x < 1280.0);
}

#[test]
fn what_a_script_prints_is_shown_once() {
    let window = with_method(r#"Script(code: "function step(x, n) print('at', n, x[1]) return x / 2 end")"#);
    assert_eq!(window.record(0).printed, ["at  1  3", "at  2  1.5", "at  3  0.75"]);
    assert!(window.shows("at  2  1.5"));
}
