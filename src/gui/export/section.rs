//! Exports the numerical section. Each example is run in full, as `reproduce` would, and the runs are kept for next time.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{Grid, ProgressBar, ScrollArea, TextEdit, Ui};

use super::page_options::{PageOptions, look_rows, size_row};
use crate::base::escape::Slugs;
use crate::base::{Error, ErrorKind, Result, interrupt, lock};
use crate::export::{Drawing, Format, Sheet, Size, outputs, section};
use crate::gui::app::examples::name_of;
use crate::gui::document::Document;
use crate::gui::plot::Editing;
use crate::gui::task::Task;
use crate::gui::theme;
use crate::preset::Preset;
use crate::results::folder::Folder;
use crate::run::{Experiment, Selection, Tally, Workers};

/// A figure of panels spans the text of `main.tex`, and is as tall as they need.
const OF_PANELS: Size = Size { sides: [168.0, 100.0], is_exact: false };

/// The open preset, and the files of all in its folder.
pub struct Project<'a> {
    pub document: &'a Document,
    pub examples: &'a [PathBuf],
}

struct Outcome {
    folder: PathBuf,
    warnings: Vec<String>,
    pdf: Result<PathBuf>,
}

#[derive(Default)]
struct Progress {
    doing: Mutex<String>,
    runs: Tally,
}

#[derive(Default)]
pub struct Section {
    /// As the user has typed it.
    folder: Option<String>,
    left_out: BTreeSet<PathBuf>,
    task: Option<Task<Result<Outcome>>>,
    progress: Arc<Progress>,
    outcome: Option<Result<Outcome>>,
}

/// An example's name, and its preset. Reading one may fail, and takes time.
type Wanted = (String, Box<dyn FnOnce() -> Result<Preset> + Send>);

fn write(wanted: Vec<Wanted>, folder: PathBuf, sheet: Sheet, progress: &Progress) -> Result<Outcome> {
    let workers = Workers::new(None, interrupt::current())?;
    let drawing = Drawing { formats: vec![Format::Tex, Format::Pdf], sheet, of_panels: Some(OF_PANELS) };
    let mut names = Slugs::default();
    let mut checked = Vec::new();
    for (name, preset) in wanted {
        *lock(&progress.doing) = format!("Checking {name}");
        checked
            .push((names.unique(&name), Experiment::check(preset()?, &workers).map_err(|error| error.within(&name))?));
    }
    let mut examples = Vec::new();
    let mut warnings = Vec::new();
    for (name, experiment) in checked {
        *lock(&progress.doing) = format!("Running {name}");
        let plan = Arc::clone(&experiment.plan);
        let selection = Selection { share: None, resumes: true };
        let (own, keys) = Folder::solve(&folder.join(&name), experiment, selection, &workers, &progress.runs)?;
        let written = outputs::write(own, plan, &keys, &drawing, &workers)?;
        if workers.cancel.is_raised() {
            return Err(Error::new(ErrorKind::Cancelled, "stopped"));
        }
        warnings.extend(
            written.warnings.iter().chain(&written.results.warnings()).map(|warning| format!("{name}: {warning}")),
        );
        examples.extend(written.example.map(|example| (name, example)));
    }
    let examples: Vec<_> = examples.iter().map(|(name, example)| (name.as_str(), example)).collect();
    warnings.extend(section::write(&folder, &examples)?);
    warnings.dedup();
    *lock(&progress.doing) = "Compiling with pdfLaTeX".to_owned();
    Ok(Outcome { pdf: section::compile(&folder, &workers.cancel), folder, warnings })
}

/// Hands a file or a folder to the program that the system has for it.
fn show_outside(path: &Path) {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    let mut command = std::process::Command::new(opener);
    // Explorer takes no `/`, and an absolute path on Windows has none.
    command.arg(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    std::thread::spawn(move || command.status());
}

impl Section {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Stops the work, and forgets what came of the last.
    pub fn close(&mut self) {
        (self.task, self.outcome) = (None, None);
    }

    fn folder(&self, project: &Project) -> String {
        let beside = Path::new(".").join(&project.document.origin.folder).join("section");
        self.folder.clone().unwrap_or_else(|| std::path::absolute(&beside).unwrap_or(beside).display().to_string())
    }

    pub fn choices(&mut self, ui: &mut Ui, project: &Project, page: &mut PageOptions, editing: &mut Editing) {
        ui.label(
            "The problems, the methods with their references, the tables and the figures, as LaTeX for your paper.",
        );
        Grid::new("section options").num_columns(2).spacing([8.0, 6.0]).show(ui, |ui| {
            let label = ui.label("Folder");
            let mut folder = self.folder(project);
            if ui.add(TextEdit::singleline(&mut folder).desired_width(f32::INFINITY)).labelled_by(label.id).changed() {
                self.folder = Some(folder);
            }
            ui.end_row();
            size_row(ui, &mut page.section_sides);
            look_rows(ui, editing);
        });
        ui.label(theme::faint("The size is each plot's; panels and pictures span the page. The letters are this example's, and each has its own."));
        if project.examples.len() > 1 {
            ui.label("Examples");
            ScrollArea::vertical().id_salt("examples").max_height(150.0).show(ui, |ui| {
                for path in project.examples {
                    let mut is_wanted = !self.left_out.contains(path);
                    if ui.checkbox(&mut is_wanted, name_of(path)).changed() && !self.left_out.remove(path) {
                        self.left_out.insert(path.clone());
                    }
                }
            });
        }
    }

    /// The open preset counts as it is now, and the others as they are saved.
    fn wanted(&self, Project { document, examples }: &Project) -> Vec<Wanted> {
        let open = || {
            let preset = document.current();
            (name_of(Path::new(&document.name())), Box::new(move || preset) as _)
        };
        let example = |path: &PathBuf| {
            let (file, host) = (path.clone(), document.host.clone());
            let read = move || Ok(Preset::read(&file)?.hosted_by(&host));
            if Some(path) == document.path.as_ref() { open() } else { (name_of(path), Box::new(read) as _) }
        };
        match examples {
            [] | [_] => vec![open()],
            _ => examples.iter().filter(|path| !self.left_out.contains(*path)).map(example).collect(),
        }
    }

    /// The button that starts the work, or stops it.
    pub fn button(&mut self, ui: &mut Ui, project: &Project, page: &PageOptions) {
        if self.task.is_some() {
            self.task.take_if(|_| ui.button("Stop").accessible_name("Stop the section").clicked());
            return;
        }
        let folder = self.folder(project);
        let has_any = project.examples.len() < 2 || project.examples.iter().any(|path| !self.left_out.contains(path));
        if ui.add_enabled(has_any && !folder.trim().is_empty(), egui::Button::new("Write the section")).clicked() {
            let (wanted, progress) = (self.wanted(project), Arc::new(Progress::default()));
            let sheet = Sheet { size: Size::exact(page.section_sides), ..Sheet::default() };
            (self.progress, self.outcome) = (Arc::clone(&progress), None);
            self.task = Some(Task::spawn(ui.ctx(), move || write(wanted, folder.trim().into(), sheet, &progress)));
        }
    }

    /// How the work stands, or what has come of it.
    pub fn report(&mut self, ui: &mut Ui) {
        self.outcome = Task::finish(&mut self.task).map(Result::flatten).or(self.outcome.take());
        match &self.outcome {
            _ if self.task.is_some() => {
                let [done, all] = self.progress.runs.counts();
                ui.label(format!("{}…", lock(&self.progress.doing)));
                ui.add(ProgressBar::new((done / all.max(1.0)) as f32).desired_height(7.0));
                ui.ctx().request_repaint_after(Duration::from_millis(100));
            }
            None => drop(ui.label(include_str!("../../../assets/section.txt"))),
            Some(Err(error)) => theme::error(ui, &error.to_string()),
            Some(Ok(Outcome { folder, warnings, pdf })) => {
                let made = if pdf.is_ok() {
                    "main.pdf, section.tex and section.bib"
                } else {
                    "section.tex, section.bib and main.tex"
                };
                ui.label(theme::bold(format!("Wrote {made}")));
                ui.add(egui::Label::new(format!("in {}", folder.display())).selectable(true));
                ui.horizontal(|ui| {
                    let places = pdf.iter().map(|pdf| ("Open the PDF", pdf)).chain([("Open the folder", folder)]);
                    places.filter(|(words, _)| ui.button(*words).clicked()).for_each(|(_, path)| show_outside(path));
                });
                pdf.as_ref()
                    .err()
                    .into_iter()
                    .for_each(|error| theme::warning(ui, &format!("There is no PDF: {error}")));
                ScrollArea::vertical()
                    .show(ui, |ui| warnings.iter().take(60).for_each(|warning| theme::warning(ui, warning)));
            }
        }
    }
}
