//! What a frame of the window costs after a short and after a long run of eight methods.
//!
//! `cargo bench --bench frame --features internals`

mod screen;

use std::time::{Duration, Instant};

use screen::Screen;

/// A fraction of the steps is noise, so that every column of pixels has something to draw.
fn preset(iterations: f64) -> String {
    let method = |k: u8| format!(r#""m{k}": ForwardBackward(step: "{k}e-7*(1 + 0.3*sin(n^2))"),"#);
    let methods: String = (1..=8).map(method).collect();
    format!(
        r#"Preset(version: 1, problems: {{"p": GaussianValley()}}, methods: {{{methods}}}, stop: (iterations: {iterations}))"#
    )
}

fn launch(preset: &str) -> Screen {
    Screen::launch(preset, None)
}

fn megabytes_in_use() -> u64 {
    let mut system = sysinfo::System::new().unwrap();
    let own = sysinfo::get_current_pid().unwrap();
    system.refresh_processes(sysinfo::ProcessesToUpdate::Some(&[own]), true);
    system.process(own).map_or(0, |process| process.memory() >> 20)
}

fn main() {
    let milliseconds = |time: Duration| 1e3 * time.as_secs_f64();
    println!("iterations   median frame   against the first   memory");
    let mut first = None;
    for iterations in [1e4, 1e6, 1e7] {
        let mut screen = launch(&preset(iterations));
        screen.settle();
        let mut frames: Vec<f64> = (0..200).map(|_| milliseconds(screen.frame(Vec::new()))).collect();
        frames.sort_by(f64::total_cmp);
        let ratio = frames[100] / *first.get_or_insert(frames[100]);
        println!("{iterations:10e} {:11.2} ms {ratio:19.2} {:5} MB", frames[100], megabytes_in_use());
    }

    let mut screen = launch(&preset(1e14));
    let key = egui::Key::F8;
    let modifiers = egui::Modifiers::NONE;
    let began = Instant::now();
    screen.frame(vec![egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }]);
    screen.settle();
    println!("from Stop until all is at rest: {:.0} ms", milliseconds(began.elapsed()));

    let mut screen = launch(
        r#"Preset(version: 1, problems: {"p": HpHard(size: 5000)}, methods: {"m": Pegm2()}, stop: (iterations: 9))"#,
    );
    println!("slowest frame while HpHard(size: 5000) is set up: {:.1} ms", milliseconds(screen.settle()));
}
