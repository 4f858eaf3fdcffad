//! Notices when a rule or a script is saved in another program.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::base::interrupt;
use crate::gui::task::Task;
use crate::preset::Preset;

const INTERVAL: Duration = Duration::from_millis(300);

pub fn is_script(path: &Path) -> bool {
    is_python(path) || is_rule(path) || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("lua"))
}

pub fn is_rule(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("rule"))
}

pub fn is_python(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("py"))
}

fn stamps(files: &[PathBuf]) -> Vec<Option<(SystemTime, u64)>> {
    let stamp = |file: &PathBuf| file.metadata().and_then(|data| Ok((data.modified()?, data.len()))).ok();
    files.iter().map(stamp).collect()
}

/// A task that ends when one of the preset's scripts has changed. None where it has none in a file.
pub fn until_saved(context: &egui::Context, preset: &Preset) -> Option<Task<()>> {
    let paths = preset.paths().into_iter().filter_map(|node| node.text());
    let files: Vec<PathBuf> =
        paths.map(|path| preset.origin.folder.join(path)).filter(|path| is_script(path)).collect();
    let before = stamps(&files);
    let watch = |files: Vec<PathBuf>| {
        Task::spawn(context, move || {
            while stamps(&files) == before && !interrupt::is_cancelled() {
                std::thread::sleep(INTERVAL);
            }
        })
    };
    Some(files).filter(|files| !files.is_empty()).map(watch)
}
