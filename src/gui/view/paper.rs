//! What the paper reports beside this run, with the verdict.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui};

use crate::figure::style::Tint;
use crate::gui::experiment::Experiment;
use crate::gui::task::Derived;
use crate::gui::theme;
use crate::preset::Plan;
use crate::preset::builtin::Builtin;
use crate::run::Results;
use crate::run::session::Snapshot;
use crate::study::{self, Finding, Judgement, Verdict};

const SHARES: [f32; 5] = [0.2, 0.2, 0.25, 0.13, 0.22];

#[derive(Default)]
pub struct Paper {
    judgements: Derived<u64, Vec<Judgement>>,
}

impl Paper {
    pub fn is_busy(&self) -> bool {
        self.judgements.is_busy()
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, experiment: &mut Experiment) {
        let results = Arc::clone(&snapshot.results);
        let builtin = experiment.document.builtin;
        let stored_from = builtin.filter(|_| snapshot.prepared.stored.is_some());
        let judge = move |_| judge(&results, stored_from);
        let Some(judgements) = self.judgements.get(ui.ctx(), snapshot.revision, judge) else { return };
        let findings = study::findings(judgements);
        let plan = &snapshot.results.plan;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let paper = builtin.filter(|builtin| builtin.paper.is_some());
            let group = paper.map_or(String::new(), |builtin| format!("{} · ", builtin.group));
            ui.heading(group + &plan.preset.title());
            ui.scope(|ui| {
                ui.set_max_width(ui.available_width().min(900.0));
                ui.label(plan.preset.notes());
            });
            ui.add_space(6.0);
            if judgements.is_empty() {
                ui.weak(
                    "This preset makes no claims, so there is nothing to judge. Add some under Claims, on the left.",
                );
                return;
            }
            if stored_from.is_none() && paper.is_some_and(|builtin| builtin.text != plan.preset.text) {
                theme::warning(
                    ui,
                    "The preset has been edited, so these verdicts are not those on the paper's experiment.",
                );
            }
            ui.horizontal(|ui| {
                for verdict in
                    Verdict::ALL.into_iter().filter(|&verdict| findings.clone().any(|one| one.verdict == verdict))
                {
                    badge(ui, verdict, &study::tally(findings.clone().filter(|finding| finding.verdict == verdict)));
                }
                if plan.instances.len() > 1 && !experiment.focus.wants_all {
                    experiment.focus.wants_all |=
                        ui.button(format!("Run all {} instances", plan.instances.len())).clicked();
                }
            });
            let claims: Vec<&Finding> =
                judgements.iter().filter(|one| one.cells.is_empty()).map(|one| &one.whole).collect();
            if !claims.is_empty() {
                ui.add_space(10.0);
                ui.label(theme::bold("Claims"));
                table(ui, &claims);
            }
            for Judgement { whole, cells, .. } in judgements.iter().filter(|judgement| !judgement.cells.is_empty()) {
                ui.add_space(10.0);
                ui.horizontal_wrapped(|ui| {
                    ui.label(theme::bold(&whole.subject));
                    badge(ui, whole.verdict, whole.verdict.words());
                    ui.weak([&*whole.ours, &whole.remark].join("; ").trim_matches([';', ' ']));
                });
                table(ui, &cells.iter().collect::<Vec<_>>());
            }
        });
    }
}

fn colour(ui: &Ui, verdict: Verdict) -> egui::Color32 {
    match verdict {
        Verdict::Differs => ui.visuals().error_fg_color,
        Verdict::NotJudged => ui.visuals().weak_text_color(),
        _ => theme::colour(ui, Tint::Series(2)),
    }
}

fn badge(ui: &mut Ui, verdict: Verdict, words: &str) {
    let colour = colour(ui, verdict);
    let frame =
        egui::Frame::new().fill(colour.gamma_multiply(0.14)).corner_radius(9).inner_margin(egui::vec2(9.0, 2.0));
    frame.show(ui, |ui| ui.add(Label::new(theme::bold(words).color(colour)).extend()));
}

fn table(ui: &mut Ui, findings: &[&Finding]) {
    let table = study::table(findings.iter().copied());
    row(ui, false, table.header.iter().map(theme::faint));
    for (place, (finding, cells)) in findings.iter().zip(&table.rows).enumerate() {
        let colour = colour(ui, finding.verdict);
        let text =
            |text: &String| if text == finding.verdict.words() { theme::bold(text).color(colour) } else { text.into() };
        row(ui, place % 2 == 0, cells.iter().map(|cell| text(&cell.text)));
    }
}

/// Results of version 1 hold no claims, so those of a built-in preset are held to that preset's.
fn judge(results: &Results, stored_from: Option<&Builtin>) -> Vec<Judgement> {
    let own = &results.plan.claims;
    let borrowed = stored_from.filter(|_| own.is_empty()).and_then(|builtin| Plan::new(builtin.preset()).ok());
    study::judge(borrowed.as_ref().map_or(own, |plan| &plan.claims), results)
}

fn row(ui: &mut Ui, is_shaded: bool, cells: impl Iterator<Item = RichText>) {
    let fill = if is_shaded { ui.visuals().faint_bg_color } else { egui::Color32::TRANSPARENT };
    let width = ui.available_width() - 60.0;
    egui::Frame::new().fill(fill).inner_margin(4).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 12.0;
            for (text, share) in cells.zip(SHARES) {
                ui.vertical(|ui| {
                    ui.set_width(share * width);
                    ui.add(Label::new(text).wrap().selectable(true));
                });
            }
        });
    });
}
