//! The method panels, as cards and as tiles.

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;
use super::reading::HALVING;
use phibench::internals::gui::pointing::Pointing;

/// Method k multiplies x by 1 − k/10 in each of two steps.
fn eight_methods() -> Window {
    let methods: String = (1..=8).map(|k| format!(r#""m{k}": ForwardBackward(step: 0.{k}), "#)).collect();
    let mut window = Window::with(&format!(
        r#"Preset(version: 1, problems: {{"p": Affine(matrix: [[1]], offset: [0])}}, methods: {{{methods}}},
        stop: (iterations: 2, metric: NaturalResidual, below: 0.1))"#
    ));
    window.harness.set_size(vec2(1280.0, 720.0));
    window.settle();
    window
}

#[test]
fn eight_methods_stand_side_by_side_on_a_small_screen_and_leave_the_plots_most_of_it() {
    let window = eight_methods();
    let rects: Vec<_> = (1..=8).map(|k| window.harness.get_by_label(&format!("Panel of m{k}")).rect()).collect();
    assert!(rects.windows(2).all(|pair| pair[0].right() < pair[1].left() && pair[0].top() == pair[1].top()));
    assert!(rects[7].right() < 1280.0 && rects[7].bottom() < 0.2 * 720.0);
    assert_eq!(window.after("m1", 2), ["iteration limit", "res. 0.81"]);
    assert_eq!(window.after("m8", 2), ["converged", "res. 0.04"]);
}

#[test]
fn a_tile_opens_its_form_on_a_click_or_a_key() {
    let mut window = eight_methods();
    assert!(!window.shows("m5 step"));
    window.click("Panel of m5");
    window.enter("m5 step", "0.9");
    assert_eq!(window.after("m5", 2), ["converged", "res. 0.1"]);

    window.harness.get_by_label("Panel of m6").focus();
    window.press(Modifiers::NONE, Key::Enter);
    assert!(!window.shows("m5 step") && window.value("m6 step") == "0.6");
    window.click("Close the form");
    assert!(!window.shows("m6 step"));
}

#[test]
fn cards_are_as_tall_as_their_parameters_and_fold_into_tiles() {
    let height = |window: &Window| window.harness.get_by_label("Panel of fast").rect().height();
    let short = Window::with(HALVING);
    let mut long = Window::with(&HALVING.replace("ForwardBackward(step: 0.5)", "GoldenContraction()"));
    assert!(height(&short) + 60.0 < height(&long));
    long.click("Fold the panels");
    assert!(height(&long) < height(&short) && !long.shows("fast step"));
}

#[test]
fn a_panel_and_its_curve_light_each_other() {
    let mut window = Window::with(HALVING);
    let lit = |window: &Window| Pointing::shown(&window.harness.ctx).styles;
    window.hover("Panel of slow", [0.5, 0.9]);
    assert_eq!(lit(&window), [1]);
    // The axis reaches from 4⁻⁷ to 1, with margins of 5%. After 6 steps "fast" is at 4⁻⁶.
    window.hover("Plot natural-residual-iterations of p", [0.6, (0.05 + 6.0 / 7.0) / 1.1]);
    assert_eq!(lit(&window), [0]);
    window.hover("Run", [0.5; 2]);
    assert!(lit(&window).is_empty());
}

#[test]
fn a_window_as_tall_as_its_screen_is_maximised_once() {
    let requests = |height: f32| {
        let mut window = Window::with(HALVING);
        let viewport = window.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.monitor_size = Some(vec2(2000.0, height));
        let asks = |_: &i32| {
            window.harness.step();
            let commands = &window.harness.output().viewport_output[&egui::ViewportId::ROOT].commands;
            commands.contains(&egui::ViewportCommand::Maximized(true))
        };
        (0..3).filter(asks).count()
    };
    // The tests' window is 1,400 high.
    assert_eq!([1400.0, 1600.0].map(requests), [1, 0]);
}
