//! A method's full form: its label, rule and parameters, and how its runs stand.

use egui::{Align, Label, Layout, RichText, ScrollArea, Ui, UiBuilder, vec2};

use super::Entry;
use crate::base::text::{duration, grouped, short};
use crate::gui::command::Command;
use crate::gui::form::{At, Form};
use crate::gui::{lettering, own_method, plot, theme};
use crate::method::{self, METHOD};
use crate::metric::Metric;
use crate::schema::edit::Change;
use crate::schema::{Param, quoted};

const FOOTER_HEIGHT: f32 = 50.0;
const MARGIN: egui::Vec2 = vec2(9.0, 7.0);

/// Fills `ui`, and gives the height at which nothing would have to scroll. The editor has the rule of a method that
/// `is_edited`.
pub(super) fn show(ui: &mut Ui, entry: &Entry, form: &mut Form, is_edited: bool) -> f32 {
    let rect = ui.max_rect();
    let inside = rect.shrink2(MARGIN);
    let (body, footer) = inside.split_top_bottom_at_y(inside.max.y - FOOTER_HEIGHT);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(body).layout(Layout::top_down(Align::Min)));
    ui.spacing_mut().item_spacing.y = 3.0;
    header(ui, entry, form);
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    let scrolled = area.show(ui, |ui| parameters(ui, entry, form, is_edited));
    progress(&mut ui.new_child(UiBuilder::new().max_rect(footer)), entry);
    rect.height() - scrolled.inner_rect.height() + scrolled.content_size.y + 4.0
}

fn header(ui: &mut Ui, entry: &Entry, form: &mut Form) {
    let Entry { at, map, node, .. } = entry;
    let label = &at.name;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 4.0;
        form.label_box(ui, at, map, ui.available_width() - 104.0, Some(entry.colour));
        if theme::sign_button(ui, "Tune", &format!("Tune {label}")) {
            form.commands.push(Command::Tune(vec![label.clone()]));
        }
        let (sign, verb) = if entry.is_hidden { ("○", "Show") } else { ("◉", "Hide") };
        if theme::sign_button(ui, sign, &format!("{verb} {label}")) {
            form.commands.push(Command::ToggleHidden(label.clone()));
        }
        if theme::sign_button(ui, "❐", &format!("Duplicate {label}")) {
            let copy = format!("{}: {}", quoted(&map.unused_label(label, " ")), &form.preset.text[node.span.clone()]);
            form.change(&At::root().field("methods"), Change::Append(copy));
        }
        let can_go = map.entries().len() > 1;
        if ui.add_enabled_ui(can_go, |ui| theme::sign_button(ui, "✕", &format!("Remove {label}"))).inner {
            form.change(at, Change::Remove);
        }
    });
}

fn parameters(ui: &mut Ui, entry: &Entry, form: &mut Form, is_edited: bool) {
    form.complain(ui);
    // What keeps a method from running matters most, so it goes where no scrolling hides it.
    if let Some(summary) = entry.runs.breakdown() {
        theme::error(ui, &summary.reason);
    }
    let Some(family) = method::named(entry.node.name()) else { return };
    let spec = &family.spec;
    let script = form.scripts.get(&entry.at.place);
    let (rule, source) =
        script.map_or((method::rule::mathematics(spec), spec.source), |script| (&script.rule, &script.source));
    ui.push_id("parameters", |ui| form.parts(ui, &entry.at, entry.node, &Param::required("method", METHOD, "", "")));
    // Below the sliders, which must not move in the middle of a drag.
    entry.runs.warnings().iter().for_each(|warning| theme::warning(ui, warning));
    ui.horizontal(|ui| {
        if let Some(rule) = family.rule() {
            let copy = ui.small_button("Edit a copy").accessible_name(format!("Edit a copy of {}", entry.at.name));
            if copy.on_hover_text("Begin a method of your own from this rule").clicked() {
                form.commands.extend(own_method::from_copy(form.preset, &entry.at.name, entry.node, rule));
            }
        }
        ui.add(Label::new(theme::faint([&spec.words(), source].join(" · ").trim_end_matches([' ', '·']))).truncate());
    });
    // A rule may be long, so it comes last, where it hides no slider.
    if !rule.is_empty() && !is_edited {
        let latex = script.map_or(method::rule::latex(spec), |script| &script.latex);
        // A formula with cases cannot be broken, and would otherwise push the scroll bar out of the card.
        ScrollArea::horizontal().id_salt("rule").show(ui, |ui| {
            lettering::rule(ui, rule, latex, ui.visuals().text_color()).on_hover_text(spec.summary);
        });
    }
}

fn progress(ui: &mut Ui, entry: &Entry) {
    let runs = &entry.runs;
    let rect = ui.max_rect();
    ui.painter().hline(rect.x_range(), rect.min.y + 1.0, ui.visuals().window_stroke);
    let rect = rect.with_min_y(rect.min.y + 5.0);
    let (text, small) = rect.split_left_right_at_x(rect.max.x - (0.22 * rect.width()).max(rect.width() - 300.0));
    if let Some(plot) = runs.plot {
        plot::sparkline(ui, small, plot);
    }
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(text));
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 12.0;
    ui.horizontal(|ui| {
        if !runs.warnings().is_empty() {
            let sign = RichText::new("⚠").small().color(ui.visuals().warn_fg_color);
            ui.label(sign).on_hover_text(runs.warnings().join("\n"));
        }
        ui.add(Label::new(RichText::new(runs.full_status()).small().color(runs.colour(ui))).truncate());
    });
    if let Some((last, residual)) = runs.last().zip(runs.residual()) {
        // A script need not tell its step.
        let step = Some(last.value(Metric::Step)).filter(|step| !step.is_nan());
        let step = step.map_or(String::new(), |step| format!("λ {}   ", short(step, 2)));
        let [n, values, proxes] = [last.iteration, last.f_evals, last.prox_evals].map(grouped);
        for line in [
            format!("n {n}   {step}residual {residual}"),
            format!("F {values}   prox {proxes}   {}", duration(last.seconds)),
        ] {
            ui.add(Label::new(theme::faint(line)).truncate());
        }
    }
}
