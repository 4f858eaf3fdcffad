//! The choices for a figure that is exported.

use egui::{DragValue, Grid, TextEdit, Ui};

use super::product::Recipe;
use crate::base::markup;
use crate::export::{Format, Sheet, Size};
use crate::figure::Figure;
use crate::gui::theme;
use crate::preset::{Legend, Overrides};

pub struct FigureOptions {
    index: usize,
    format: Format,
    sheet: Sheet,
    overrides: Overrides,
    has_notes: bool,
    /// As typed.
    limits: [String; 2],
}

impl Default for FigureOptions {
    fn default() -> Self {
        Self {
            index: 0,
            format: Format::Png,
            sheet: Sheet::default(),
            overrides: Overrides::default(),
            has_notes: true,
            limits: Default::default(),
        }
    }
}

fn describe(figure: &Figure) -> String {
    let what = match &figure.axes {
        [x, y] if !figure.is_frameless => markup::plain(&format!("{} against {}", y.label, x.label)),
        _ => figure.name.clone(),
    };
    format!("{what} · {}", crate::base::text::excerpt(&figure.title))
}

fn limits(text: &str, is_log: bool) -> Result<Option<[f64; 2]>, &'static str> {
    let numbers: Vec<_> =
        text.split([',', ' ']).filter(|word| !word.is_empty()).map(|word| word.parse::<f64>().ok()).collect();
    match numbers[..] {
        [] => Ok(None),
        [Some(low), Some(_)] if is_log && low <= 0.0 => Err("the limits of a logarithmic axis must be positive"),
        [Some(low), Some(high)] if low < high && (high - low).is_finite() => Ok(Some([low, high])),
        _ => Err("limits are a lower and a higher number, as in 1e-12, 1"),
    }
}

impl FigureOptions {
    /// Forgets what was said of one figure, and keeps the format and size.
    pub fn forget_figure(&mut self) {
        *self = Self { format: self.format, sheet: self.sheet, ..Self::default() };
    }

    /// None while a choice is wrong.
    pub fn show(&mut self, ui: &mut Ui, figures: &[Figure]) -> Option<Recipe> {
        let figure = figures.get(self.index).or(figures.first())?;
        let mut index = self.index.min(figures.len() - 1);
        let list = egui::ComboBox::from_id_salt("figure")
            .width(ui.available_width())
            .truncate()
            .selected_text(describe(figure));
        list.show_index(ui, &mut index, figures.len(), |index| describe(&figures[index]))
            .accessible_name("Which figure");
        let mut faults = Vec::new();
        Grid::new("figure options").num_columns(2).spacing([8.0, 7.0]).show(ui, |ui| {
            self.page(ui);
            let Overrides { title, labels: [x_label, y_label], .. } = &mut self.overrides;
            let texts = [
                ("Title", title, &figure.title),
                ("x label", x_label, &figure.axes[0].label),
                ("y label", y_label, &figure.axes[1].label),
            ];
            for (name, own, default) in texts {
                let mut text = own.as_ref().unwrap_or(default).clone();
                let label = ui.label(name);
                if ui.text_edit_singleline(&mut text).labelled_by(label.id).changed() {
                    *own = Some(text);
                }
                ui.end_row();
            }
            for (axis, name) in ["x limits", "y limits"].into_iter().enumerate() {
                let label = ui.label(name);
                ui.add(TextEdit::singleline(&mut self.limits[axis]).hint_text("fitted; or low, high"))
                    .labelled_by(label.id);
                self.overrides.limits[axis] = limits(&self.limits[axis], figure.axes[axis].is_log)
                    .map_err(|fault| faults.push(fault))
                    .unwrap_or(None);
                ui.end_row();
            }
            let mut legend = self.overrides.legend.or(figure.legend).unwrap_or(Legend::Auto);
            ui.label("Legend");
            theme::choose(ui, "Place of the legend", &mut legend, Legend::ALL, Legend::words);
            self.overrides.legend = Some(legend);
        });
        if !figure.notes.is_empty() {
            ui.checkbox(&mut self.has_notes, "Notes under the figure");
        }
        faults.iter().for_each(|fault| theme::error(ui, fault));
        ui.label(theme::faint("Labels take _{…} and ^{…} for sub- and superscripts."));
        if self.format == Format::Tex {
            ui.label(theme::faint("pgfplots draws this page in your document's font."));
        }
        if index != self.index {
            self.forget_figure();
            self.index = index;
        }
        faults.is_empty().then(|| Recipe::Figure {
            index,
            overrides: self.overrides.clone(),
            has_notes: self.has_notes,
            format: self.format,
            sheet: self.sheet,
        })
    }

    fn page(&mut self, ui: &mut Ui) {
        ui.label("Format");
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (format, name) in
                [(Format::Png, "PNG"), (Format::Svg, "SVG"), (Format::Pdf, "PDF"), (Format::Tex, "pgfplots")]
            {
                ui.selectable_value(&mut self.format, format, name);
            }
        });
        ui.end_row();
        ui.label("Size");
        let name =
            |size: Size| Size::NAMED.iter().find(|named| named.1 == size).map_or("custom", |named| named.0).to_owned();
        theme::choose(ui, "Size of the page", &mut self.sheet.size, &Size::NAMED.map(|named| named.1), name);
        ui.end_row();
        ui.label("");
        ui.horizontal(|ui| {
            for (side, name) in self.sheet.size.0.iter_mut().zip(["Width", "Height"]) {
                ui.add(
                    DragValue::new(side).range(Size::SIDES).max_decimals(0).suffix(" mm").update_while_editing(false),
                )
                .accessible_name(name);
            }
            let dpi = DragValue::new(&mut self.sheet.dpi).range(Sheet::DPI).suffix(" dpi").update_while_editing(false);
            ui.add_enabled(self.format == Format::Png, dpi).accessible_name("Resolution");
        });
        ui.end_row();
    }
}
