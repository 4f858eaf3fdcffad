//! A panel for each method, side by side.

use std::sync::Arc;

use egui::{Align, Frame, Label, Layout, RichText, ScrollArea, Ui, UiBuilder, vec2};

use super::command::Command;
use super::experiment::Experiment;
use super::form::{At, Form, menu_of};
use super::task::Derived;
use super::{plot, theme};
use crate::base::text::{counted, duration, grouped, short};
use crate::figure::style::Tint;
use crate::figure::{self, Figure, Plot, Series, thinned};
use crate::method::{self, METHOD};
use crate::metric::Metric;
use crate::preset::Axis;
use crate::run::session::{Activity, Snapshot};
use crate::run::{Status, Summary};
use crate::schema::edit::Change;
use crate::schema::{Node, Param, example, quoted};

const WIDTHS: [f32; 2] = [290.0, 440.0];
const FOOTER_HEIGHT: f32 = 50.0;
const ADDER_WIDTH: f32 = 34.0;

#[derive(Default)]
pub struct Panels {
    /// The small plot of each method of the running plan.
    plots: Derived<u64, Vec<Plot>>,
    /// How many there were in the last frame.
    count: Option<usize>,
}

/// A method's runs on the instance in focus.
#[derive(Default)]
struct Runs<'a> {
    count: usize,
    summaries: Vec<&'a Summary>,
    plot: Option<&'a Plot>,
    is_paused: bool,
}

fn small_plots(snapshot: &Snapshot) -> Vec<Plot> {
    let results = &snapshot.results;
    let plan = &snapshot.results.plan;
    let curves = &plan.instances[snapshot.prepared.focus.instance].curves;
    let plot = |method: usize| {
        let own = curves.iter().filter(|curve| curve.method == method).take(12);
        let series = own.map(|curve| {
            let points = results.series(curve.jobs.start, Metric::NaturalResidual, Axis::Iteration).unwrap_or_default();
            Series { style: curve.style, points: thinned(points, 400), mark: figure::Mark::Strand, ..Series::default() }
        });
        let axes = [figure::Axis::default(), figure::Axis::new("", true)];
        Plot::new(Figure { series: series.collect(), axes, ..Figure::default() })
    };
    (0..plan.methods.len()).map(plot).collect()
}

impl Panels {
    pub fn is_busy(&self) -> bool {
        self.plots.is_busy()
    }

    pub fn show(&mut self, ui: &mut Ui, form: &mut Form, experiment: &Experiment) {
        let Some(map) = form.preset.tree.get("methods") else { return };
        let snapshot = experiment.snapshot.as_ref();
        let plots = snapshot
            .map(Arc::clone)
            .and_then(|snapshot| self.plots.get(ui.ctx(), snapshot.revision, move |_| small_plots(&snapshot)));
        let all = At::root().field("methods");
        let count = map.entries().len();
        let has_grown = self.count.replace(count).is_some_and(|before| before < count);
        let room = ui.available_size() - vec2(ADDER_WIDTH + ui.spacing().item_spacing.x, 0.0);
        let width = (room.x / count as f32 - ui.spacing().item_spacing.x).clamp(WIDTHS[0], WIDTHS[1]);
        ui.horizontal_top(|ui| {
            ScrollArea::horizontal().id_salt("panels").max_width(room.x).auto_shrink([true, false]).show(ui, |ui| {
                for (index, (key, node)) in map.entries().iter().enumerate() {
                    let at = all.entry(index, key.text().unwrap_or_default());
                    let (_, rect) = ui.allocate_space(vec2(width, ui.available_height()));
                    if has_grown && index + 1 == count {
                        ui.scroll_to_rect(rect, Some(Align::Max));
                    }
                    if ui.is_rect_visible(rect) || count <= 12 {
                        let runs = snapshot.and_then(|snapshot| runs_of(snapshot, &at.name, plots));
                        let card = Card { at, map, node, index, runs: runs.unwrap_or_default() };
                        let builder =
                            UiBuilder::new().id_salt(index).max_rect(rect).layout(Layout::top_down(Align::Min));
                        card.show(&mut ui.new_child(builder), form, experiment.hidden.contains(&card.at.name));
                    }
                }
            });
            let adder = ui.menu_button(RichText::new("+").size(18.0), |ui| {
                let specs: Vec<_> = method::ALL.iter().map(|family| &family.spec).collect();
                let chosen = ui.horizontal_top(|ui| {
                    let columns = specs
                        .chunks(specs.len().div_ceil(2))
                        .map(|half| ui.vertical(|ui| menu_of(ui, half, None)).inner);
                    columns.fold(None, Option::or)
                });
                if let Some(spec) = chosen.inner {
                    form.change(
                        &all,
                        Change::Append(format!("{}: {}", quoted(&map.unused_label(spec.name, " ")), example(spec))),
                    );
                }
            });
            adder.response.accessible_name("Add a method").on_hover_text("Add a method, or a Script of your own");
        });
    }
}

fn runs_of<'a>(snapshot: &'a Snapshot, label: &str, plots: Option<&'a Vec<Plot>>) -> Option<Runs<'a>> {
    let plan = &snapshot.results.plan;
    let method = plan.methods.iter().position(|entry| entry.label == label)?;
    let instance = &plan.instances[snapshot.prepared.focus.instance];
    let jobs = || instance.jobs().filter(|&job| plan.jobs[job].method == method);
    Some(Runs {
        count: jobs().count(),
        summaries: jobs().filter_map(|job| snapshot.results.summary(job)).collect(),
        plot: plots.and_then(|plots| plots.get(method)),
        is_paused: snapshot.activity == Activity::Paused,
    })
}

struct Card<'a> {
    at: At,
    map: &'a Node,
    node: &'a Node,
    index: usize,
    runs: Runs<'a>,
}

impl Card<'_> {
    fn show(&self, ui: &mut Ui, form: &mut Form, is_hidden: bool) {
        let rect = ui.max_rect();
        let colour = theme::colour(ui, if is_hidden { Tint::Grey(0.5) } else { Tint::Series(self.index) });
        let frame = Frame::new().fill(ui.visuals().window_fill).stroke(ui.visuals().window_stroke).corner_radius(6);
        ui.painter().add(frame.paint(rect.shrink(1.0)));
        ui.painter().rect_filled(rect.with_max_y(rect.min.y + 3.0).shrink2(vec2(3.0, 0.0)), 2.0, colour);
        let inside = rect.shrink2(vec2(9.0, 7.0));
        let (body, footer) = inside.split_top_bottom_at_y(inside.max.y - FOOTER_HEIGHT);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(body));
        ui.spacing_mut().item_spacing.y = 3.0;
        self.header(ui, form, colour, is_hidden);
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| self.body(ui, form));
        self.footer(&mut ui.new_child(UiBuilder::new().max_rect(footer)));
    }

    fn header(&self, ui: &mut Ui, form: &mut Form, colour: egui::Color32, is_hidden: bool) {
        let at = &self.at;
        let label = &self.at.name;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 4.0;
            form.label_box(ui, at, self.map, ui.available_width() - 104.0, Some(colour));
            if theme::sign_button(ui, "Tune", &format!("Tune {label}")) {
                form.commands.push(Command::Tune(Some(label.clone())));
            }
            let (sign, verb) = if is_hidden { ("○", "Show") } else { ("◉", "Hide") };
            if theme::sign_button(ui, sign, &format!("{verb} {label}")) {
                form.commands.push(Command::ToggleHidden(label.clone()));
            }
            if theme::sign_button(ui, "❐", &format!("Duplicate {label}")) {
                let copy = format!(
                    "{}: {}",
                    quoted(&self.map.unused_label(label, " ")),
                    &form.preset.text[self.node.span.clone()]
                );
                form.change(&At::root().field("methods"), Change::Append(copy));
            }
            if ui
                .add_enabled_ui(self.map.entries().len() > 1, |ui| {
                    theme::sign_button(ui, "✕", &format!("Remove {label}"))
                })
                .inner
            {
                form.change(at, Change::Remove);
            }
        });
    }

    fn body(&self, ui: &mut Ui, form: &mut Form) {
        form.complain(ui);
        // What keeps a method from running matters most, so it goes where no scrolling hides it.
        if let Some(summary) =
            self.runs.summaries.iter().find(|summary| summary.status.is_some_and(Status::is_breakdown))
        {
            theme::error(ui, &summary.reason);
        }
        let Some(spec) = method::ALL.iter().map(|family| &family.spec).find(|spec| spec.name == self.node.name())
        else {
            return;
        };
        let (rule, source) =
            form.scripts.get(&self.at.place).map_or((spec.rule, spec.source), |script| (&script.rule, &script.source));
        if !rule.is_empty() {
            theme::mathematics(ui, rule).on_hover_text(spec.summary);
        }
        ui.push_id("parameters", |ui| form.parts(ui, &self.at, self.node, &Param::required("method", METHOD, "", "")));
        // Below the sliders, which must not move in the middle of a drag.
        self.warnings().iter().for_each(|warning| theme::warning(ui, warning));
        ui.add(Label::new(theme::faint([spec.name, source].join(" · ").trim_end_matches([' ', '·']))).truncate());
    }

    fn warnings(&self) -> &[String] {
        self.runs
            .summaries
            .iter()
            .map(|summary| &summary.warnings[..])
            .find(|warnings| !warnings.is_empty())
            .unwrap_or_default()
    }

    fn footer(&self, ui: &mut Ui) {
        let rect = ui.max_rect();
        ui.painter().hline(rect.x_range(), rect.min.y + 1.0, ui.visuals().window_stroke);
        let rect = rect.with_min_y(rect.min.y + 5.0);
        let (text, small) = rect.split_left_right_at_x(rect.max.x - (0.22 * rect.width()).max(rect.width() - 300.0));
        if let Some(plot) = self.runs.plot {
            plot::sparkline(ui, small, plot)
                .on_hover_text("The natural residual against iterations, on a logarithmic axis");
        }
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(text));
        ui.spacing_mut().item_spacing.y = 2.0;
        let (words, colour) = self.status(ui);
        ui.spacing_mut().interact_size.y = 12.0;
        ui.horizontal(|ui| {
            if !self.warnings().is_empty() {
                ui.label(RichText::new("⚠").small().color(ui.visuals().warn_fg_color))
                    .on_hover_text(self.warnings().join("\n"));
            }
            ui.add(Label::new(RichText::new(&words).small().color(colour)).truncate());
        });
        if let Some(last) = self.runs.summaries.first().map(|summary| &summary.last).filter(|last| last.iteration > 0) {
            let [step, residual] = [Metric::Step, Metric::NaturalResidual].map(|metric| short(last.value(metric), 2));
            let [n, values, proxes] = [last.iteration, last.f_evals, last.prox_evals].map(grouped);
            for line in [
                format!("n {n}   λ {step}   residual {residual}"),
                format!("F {values}   prox {proxes}   {}", duration(last.seconds)),
            ] {
                ui.add(Label::new(theme::faint(line)).truncate());
            }
        }
    }

    fn status(&self, ui: &Ui) -> (String, egui::Color32) {
        let visuals = ui.visuals();
        let runs = &self.runs;
        let ended: Vec<&Summary> = runs.summaries.iter().copied().filter(|summary| summary.status.is_some()).collect();
        let converged = ended.iter().filter(|summary| summary.status == Some(Status::Converged)).count();
        let going = if runs.is_paused { "paused" } else { "running" };
        let words = match ended.first().and_then(|summary| Some((summary.status?, &summary.reason))) {
            _ if runs.count == 0 => "not run yet".to_owned(),
            _ if runs.summaries.is_empty() && !runs.is_paused => "setting up".to_owned(),
            _ if runs.count > 1 && ended.len() < runs.count => {
                format!("{going}: {} of {} ended", ended.len(), counted(runs.count, "run"))
            }
            _ if runs.count > 1 && converged == 0 => format!("{} ended; the first:", counted(runs.count, "run")),
            _ if runs.count > 1 => format!("{converged} of {} converged; the first:", counted(runs.count, "run")),
            Some((Status::IterationLimit | Status::TimeLimit | Status::Cancelled, reason)) => reason.clone(),
            Some((status, reason)) => format!("{status}: {reason}"),
            None => going.to_owned(),
        };
        let colour = if ended.iter().any(|summary| summary.status.is_some_and(Status::is_breakdown)) {
            visuals.error_fg_color
        } else if converged == runs.count && converged > 0 {
            theme::colour(ui, Tint::Series(2))
        } else {
            visuals.text_color()
        };
        (words, colour)
    }
}
