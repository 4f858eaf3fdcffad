//! The choices for a figure that is exported.

use egui::{DragValue, Grid, Ui};

use super::page_options::{PageOptions, look_rows};
use super::product::{Part, Recipe, Shown, ShownFigure};
use crate::base::label;
use crate::base::text::excerpt;
use crate::export::Format;
use crate::figure::Figure;
use crate::gui::plot::editing::text_row;
use crate::gui::plot::{Editing, Zooms, figure_form};
use crate::gui::theme;
use crate::preset::{Legend, MOST_COLUMNS};
use crate::schema::quoted;

pub struct FigureOptions {
    /// The figure's place among those that are shown.
    index: usize,
    is_whole: bool,
    is_zoomed: bool,
    /// What is set for the whole tab, which is no figure of the preset.
    columns: Option<usize>,
    title: Option<String>,
    legend: Legend,
}

impl Default for FigureOptions {
    fn default() -> Self {
        Self { index: 0, is_whole: false, is_zoomed: false, columns: None, title: None, legend: Legend::Auto }
    }
}

fn describe(figure: &Figure) -> String {
    let what = match &figure.axes {
        [x, y] if !figure.is_frameless => format!("{} against {}", y.label, x.label),
        _ => figure.name.clone(),
    };
    format!("{} · {}", label::plain(&what), excerpt(&label::plain(&figure.title)))
}

impl FigureOptions {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        figures: &[ShownFigure],
        shown: &Shown,
        page: &mut PageOptions,
        editing: &mut Editing,
    ) -> Recipe {
        self.choose_part(ui, figures);
        let mut part = Part::One(self.index);
        Grid::new("figure options").num_columns(2).spacing([8.0, 6.0]).show(ui, |ui| {
            page.rows(ui);
            look_rows(ui, editing);
            if self.is_whole {
                part = self.whole(ui, figures, shown, editing);
            } else {
                figure_form::rows(ui, &figures[self.index].figure, &figures[self.index].target, editing);
            }
        });
        ui.add_enabled(!shown.zooms.is_empty(), egui::Checkbox::new(&mut self.is_zoomed, "With my zoom"))
            .on_disabled_hover_text("No plot of this tab is zoomed");
        let hint = if page.format == Format::Tex { " pgfplots draws this page in your document's font." } else { "" };
        ui.label(theme::faint(format!("The preset keeps the letters, the title and the labels.{hint}")));
        let zooms = if self.is_zoomed { shown.zooms.clone() } else { Zooms::default() };
        Recipe::Figure { part, zooms, format: page.format, sheet: page.sheet() }
    }

    fn choose_part(&mut self, ui: &mut Ui, figures: &[ShownFigure]) {
        let count = figures.len() + usize::from(figures.len() > 1);
        let mut index = if self.is_whole { count - 1 } else { self.index.min(figures.len() - 1) };
        let words = |index: usize| {
            figures.get(index).map_or("The whole tab as one figure".to_owned(), |shown| describe(&shown.figure))
        };
        let list = egui::ComboBox::from_id_salt("figure").width(ui.available_width()).truncate();
        list.selected_text(words(index)).show_index(ui, &mut index, count, words).accessible_name("Which figure");
        self.is_whole = index == figures.len();
        self.index = index.min(figures.len() - 1);
    }

    fn whole(&mut self, ui: &mut Ui, figures: &[ShownFigure], shown: &Shown, editing: &mut Editing) -> Part {
        let shared = Figure::shared_title(figures.iter().map(|shown| &shown.figure));
        let (_, typed) = text_row(ui, "Title", self.title.as_deref().unwrap_or(shared), "none");
        self.title = typed.or(self.title.take());
        let mut columns = self.columns.unwrap_or(if figures.len() == 3 || figures.len() > 6 { 3 } else { 2 });
        ui.label("Columns");
        ui.horizontal(|ui| {
            if ui
                .add(DragValue::new(&mut columns).range(1..=MOST_COLUMNS).speed(0.05))
                .accessible_name("Columns of panels")
                .changed()
            {
                self.columns = Some(columns);
            }
            let grid = self.as_grid(shown, columns, editing);
            let button = ui.add_enabled(grid.is_some(), egui::Button::new("Add to the preset"));
            if button.on_hover_text("Makes it one of the preset's figures, and so of the section's").clicked() {
                let edits = grid.map(|grid| editing.preset.figure_addition(&grid)).unwrap_or_default();
                edits.into_iter().for_each(|edit| editing.push(edit, Some(ui.scope_id())));
            }
        });
        ui.end_row();
        self.legend = figure_form::legend_row(ui, self.legend).unwrap_or(self.legend);
        Part::All { columns, title: self.title.clone(), legend: self.legend }
    }

    /// The whole tab as a preset writes it. None where it has a grid already, since one cannot hold another.
    fn as_grid(&self, shown: &Shown, columns: usize, editing: &Editing) -> Option<String> {
        let first = shown.wanted_figures.first()?.instance;
        let in_preset = editing.preset.tree.items_of("figures");
        let panels = shown.wanted_figures.iter().filter(|wanted| wanted.instance == first).map(|wanted| {
            match wanted.place.and_then(|place| in_preset.get(place)) {
                Some(node) => (node.name() != "Grid").then(|| editing.preset.text[node.span.clone()].to_owned()),
                None => wanted.request.written(),
            }
        });
        let mut fields =
            vec![format!("columns: {columns}, figures: [{}]", panels.collect::<Option<Vec<_>>>()?.join(", "))];
        fields.extend(
            shown
                .wanted_figures
                .iter()
                .any(|wanted| wanted.instance != first)
                .then(|| "all_instances: true".to_owned()),
        );
        fields.extend(self.title.iter().map(|title| format!("title: {}", quoted(title))));
        fields.extend((self.legend != Legend::Auto).then(|| format!("legend: {:?}", self.legend)));
        Some(format!("Grid({})", fields.join(", ")))
    }
}
