//! Reading values off the plots.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::Window;
use phibench::internals::gui::pointing::Pointing;

/// Each step multiplies x by 1 − λ, so the natural residual after n of them is (1 − λ)ⁿ.
pub(super) const HALVING: &str = r#"Preset(version: 1, problems: {"p": Affine(matrix: [[1]], offset: [0])},
    methods: {"fast": ForwardBackward(step: 0.75), "slow": ForwardBackward(step: 0.5)},
    stop: (iterations: 10, metric: NaturalResidual, below: 0.0001))"#;

const PLOT: &str = "Plot natural-residual-iterations of p";

#[test]
fn the_readout_lists_every_curve_from_the_highest_and_marks_the_iteration_for_other_plots() {
    let mut window = Window::with(HALVING);
    window.hover(PLOT, [0.41, 0.95]);
    assert_eq!(window.after("iterations  4", 4), ["slow:", "0.0625", "fast:", "0.003906"]);
    let across = Some(("iterations".to_owned(), 4.0));
    assert_eq!(Pointing::shown(&window.harness.ctx), Pointing { styles: Vec::new(), across });

    window.hover(PLOT, [0.9, 0.95]);
    assert_eq!(window.after("fast:", 2)[1], "last, at 7");
}

#[test]
fn the_keys_read_and_zoom_a_plot() {
    let mut window = Window::with(HALVING);
    window.harness.get_by_label(PLOT).focus();
    window.frames();
    (0..15).for_each(|_| window.press(Modifiers::NONE, Key::ArrowLeft));
    assert_eq!(window.after("iterations  2", 2), ["slow:", "0.25"]);
    window.press(Modifiers::NONE, Key::PageUp);
    assert!(window.shows("iterations  2") && window.shows(&format!("Reset {PLOT}")));
    window.press(Modifiers::NONE, Key::Home);
    assert!(!window.shows("Reset Plot"));
}

#[test]
fn signals_and_paths_follow_the_cursor() {
    // Each step halves the distance to the truth, so the mean squared error is 4⁻ⁿ.
    let mut window = Window::with(
        r#"Preset(version: 1, problems: {"p": Affine(matrix: [[1, 0], [0, 1]], offset: [0, 0], truth: [0, 0])},
        methods: {"m": ForwardBackward(step: 0.5)}, stop: (iterations: 5))"#,
    );
    window.click("Iterates");
    assert!(window.shows("m, MSE 9.77e-4"), "{:?}", window.words());
    window.enter("Iteration of the cursor", "2");
    assert!(window.shows("m at 2, MSE 0.0625"));
    assert_eq!(Pointing::shown(&window.harness.ctx).across, Some(("iterations".to_owned(), 2.0)));

    window.click("the path");
    let path = |window: &Window| window.shown_figures().swap_remove(0);
    assert_eq!(path(&window).series[0].points, [[1.0; 2], [0.5; 2], [0.25; 2]]);
    let limits = path(&window).axes[0].limits;
    window.click("To the end");
    assert_eq!((path(&window).series[0].points.len(), path(&window).axes[0].limits), (6, limits));
}
