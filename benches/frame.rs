//! What a frame of the window costs after a short and after a long run of eight methods.
//!
//! `cargo bench --bench frame --features internals`

use std::time::{Duration, Instant};

use phibench::{Surroundings, Workbench};

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A fraction of the steps is noise, so that every column of pixels has something to draw.
fn preset(iterations: f64) -> String {
    let method = |k: u8| format!(r#""m{k}": ForwardBackward(step: "{k}e-7*(1 + 0.3*sin(n^2))"),"#);
    let methods: String = (1..=8).map(method).collect();
    format!(
        r#"Preset(version: 1, problems: {{"p": GaussianValley()}}, methods: {{{methods}}}, stop: (iterations: {iterations}))"#
    )
}

struct Screen {
    context: egui::Context,
    window: Workbench,
}

impl Screen {
    /// Lays out and tessellates one frame at 1920×1080, with the pointer on a plot.
    fn frame(&mut self, events: Vec<egui::Event>) -> Duration {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let events = [vec![egui::Event::PointerMoved(egui::pos2(700.0, 550.0))], events].concat();
        let began = Instant::now();
        let mut output = self
            .context
            .run_ui(egui::RawInput { screen_rect, events, ..Default::default() }, |ui| self.window.show(ui));
        std::hint::black_box(self.context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.textures_delta.clear();
        began.elapsed()
    }

    /// The slowest frame on the way to rest.
    fn settle(&mut self) -> Duration {
        let (mut slowest, mut calm) = (Duration::ZERO, 0);
        while calm < 3 {
            slowest = slowest.max(self.frame(Vec::new()));
            calm = if self.window.is_at_rest() { calm + 1 } else { 0 };
            std::thread::sleep(Duration::from_millis(10));
        }
        slowest
    }
}

fn launch(preset: &str) -> Screen {
    let file = tempfile::Builder::new().suffix(".ron").tempfile().unwrap().keep().unwrap().1;
    std::fs::write(&file, preset).unwrap();
    let context = egui::Context::default();
    let mut screen = Screen {
        window: Workbench::new(&context, Surroundings { home: None, has_dialogs: false }, Some(&file)),
        context,
    };
    for _ in 0..20 {
        screen.frame(Vec::new());
        std::thread::sleep(Duration::from_millis(10));
    }
    std::fs::remove_file(file).unwrap();
    screen
}

fn megabytes_in_use() -> u64 {
    let (mut system, own) = (sysinfo::System::new().unwrap(), sysinfo::get_current_pid().unwrap());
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
    let (key, modifiers) = (egui::Key::F8, egui::Modifiers::NONE);
    let began = Instant::now();
    screen.frame(vec![egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }]);
    screen.settle();
    println!("from Stop until all is at rest: {:.0} ms", milliseconds(began.elapsed()));

    let mut screen = launch(
        r#"Preset(version: 1, problems: {"p": HpHard(size: 5000)}, methods: {"m": Pegm2()}, stop: (iterations: 9))"#,
    );
    println!("slowest frame while HpHard(size: 5000) is set up: {:.1} ms", milliseconds(screen.settle()));
}
