//! The window without a display: it lays out and tessellates frames, and paints none.

use std::time::{Duration, Instant};

use phibench::internals::gui::{Surroundings, Workbench};

/// As in the program.
#[cfg(not(feature = "python"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const BETWEEN_FRAMES: Duration = Duration::from_millis(10);

pub struct Screen {
    context: egui::Context,
    pub window: Workbench,
    _home: tempfile::TempDir,
}

impl Screen {
    /// Opens a preset. `pace` is the seconds that a short run is spread over.
    pub fn launch(preset: &str, pace: Option<f64>) -> Self {
        let home = tempfile::tempdir().unwrap();
        let file = home.path().join("case.ron");
        std::fs::write(&file, preset).unwrap();
        std::fs::write(home.path().join("settings.ron"), format!("(pace: {pace:?})")).unwrap();
        let context = egui::Context::default();
        let surroundings = Surroundings { home: Some(home.path().to_owned()), has_dialogs: false };
        let mut screen = Self { window: Workbench::new(&context, surroundings, Some(&file)), context, _home: home };
        for _ in 0..20 {
            screen.frame(Vec::new());
            std::thread::sleep(BETWEEN_FRAMES);
        }
        screen
    }

    /// One frame at 1920×1080, with the pointer on a plot.
    pub fn frame(&mut self, events: Vec<egui::Event>) -> Duration {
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
    pub fn settle(&mut self) -> Duration {
        let mut slowest = Duration::ZERO;
        let mut calm_frames = 0;
        while calm_frames < 3 {
            slowest = slowest.max(self.frame(Vec::new()));
            calm_frames = if self.window.is_at_rest() { calm_frames + 1 } else { 0 };
            std::thread::sleep(BETWEEN_FRAMES);
        }
        slowest
    }
}
