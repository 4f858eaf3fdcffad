//! Pictures, signals and networks in the window.

use std::fs;

use super::{PRESET, Window};
use phibench::internals::metric::Metric;

#[test]
fn a_dropped_picture_is_denoised_in_panels_that_zoom_together() {
    let mut window = Window::with(PRESET);
    let greys = (0..256).map(|place| if place % 16 < 8 { "1 " } else { "4 " });
    fs::write(window.path("NAME.pgm"), format!("P2 16 16 5\n{}", greys.collect::<String>())).unwrap();
    window.drop_file(&window.path("NAME.pgm"));
    window.settle();
    assert!(window.shows("16 × 16 pixels") && window.shows("data, ") && window.shows("Chambolle–Pock, "));
    let record = window.record(0);
    assert!(record.summary.last.value(Metric::Psnr) > record.trace[0].value(Metric::Psnr) + 5.0);

    let panel = |place: usize| format!("Plot images of NAME.pgm, panel {place}");
    window.scroll_over(&panel(2));
    assert!((1..=5).all(|place| window.shows(&format!("Reset {}", panel(place)))));
    window.click(&format!("Reset {}", panel(5)));
    assert!(!window.shows(&format!("Reset {}", panel(1))));
}

#[test]
fn a_dropped_file_of_a_network_finds_the_others() {
    let mut window = Window::with(PRESET);
    let network = "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n1 2 10 1 1 1 1\n1 2 40 1 2 1 1";
    fs::write(window.path("Town_trips.tntp"), "<NUMBER OF ZONES> 2\nOrigin 1\n2 : 40;").unwrap();
    window.drop_file(&window.path("Town_trips.tntp"));
    window.settle();
    assert!(window.shows("needs a file such as Town_net.tntp"));
    window.click("Close");

    let other = window.path("Town_trips.tntp");
    fs::write(other.with_file_name("Town_net.tntp"), network).unwrap();
    fs::write(other.with_file_name("Town_node.tntp"), "node\tx\ty\n1 0 0\n2 1 1").unwrap();
    window.drop_file(&other);
    window.settle();
    assert!(window.shows("Plot network of Town, panel 3"), "{}", window.text());
    assert!(window.shows("On 2 paths"));
}

#[test]
fn a_large_image_waits_for_no_reference_solve_until_the_gap_is_chosen() {
    let text = r#"Preset(version: 1, problems: {"p": Restoration(image: Phantom(104), prior: L1(0.1))},
        methods: {"m": Fista()}, stop: (iterations: 3), figures: [])"#;
    let mut window = Window::with(text);
    assert!(window.record(0).summary.optimum.is_none() && window.shows("Plot natural-residual-time"));
    window.choose("Metric of plot 1", "J(xₙ) − J*");
    assert!(window.record(0).summary.optimum.is_some() && window.shows("Plot gap-iterations"));
}

#[test]
fn a_further_metric_is_traced_once_it_is_chosen() {
    let text = r#"Preset(version: 1, problems: {"p": SparseRecovery(samples: 20, features: 30, nonzeros: 2)},
        methods: {"m": Fista()}, stop: (iterations: 20))"#;
    let mut window = Window::with(text);
    assert!(!window.record(0).summary.recorded.has(Metric::Mse));
    window.choose("Metric of plot 1", "mean squared error");
    window.settle();
    assert!(window.shows("Plot mse-iterations"));
    window.click("Iterates");
    assert!(window.shows("Plot signal of p, panel 2") && window.shows("m, MSE "));
}

#[test]
fn the_forms_add_a_metric_and_a_claim() {
    let text = r#"Preset(version: 1, problems: {"p": Sun(size: 9)}, methods: {"GRADS": Grads(), "EGRAAL": Egraal(ratio: "phi")},
        stop: (iterations: 2000, metric: Dn, below: 1e-16))"#;
    let mut window = Window::with(text);
    for name in ["Measuring", "Add metrics", "Add to metrics", "Claims", "Add claims", "Add to claims", "Paper"] {
        window.click(name);
    }
    assert!(window.record(0).summary.recorded.has(Metric::Own("own")), "{}", window.text());
    assert!(window.shows("2 same conclusion"), "{}", window.text());
}
