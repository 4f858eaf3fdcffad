//! The forms for all of a preset but its methods.

use egui::{CollapsingHeader, Ui};

use super::command::Command;
use super::form::{At, Form, menu_of};
use super::theme;
use crate::preset::PRESET;
use crate::problem::{self, PROBLEM};
use crate::run::session::{Prepared, Snapshot};
use crate::schema::edit::Change;
use crate::schema::{FILE, Node, Param, Spec, example, quoted};

/// Headings, with their fields and whether they begin open.
const SECTIONS: [(&str, &[&str], bool); 7] = [
    ("Start and seeds", &["start", "previous", "seed", "repetitions"], true),
    ("Stopping", &["stop"], true),
    ("Sweep and cases", &["sweep", "cases"], true),
    ("Measuring", &["residual_step", "optimum", "record", "metrics", "measure_every"], false),
    ("Figures", &["figures"], false),
    ("Claims", &["claims", "tuned", "reproduce_seconds"], false),
    ("Title and notes", &["title", "notes"], false),
];

pub fn show(ui: &mut Ui, form: &mut Form, snapshot: Option<&Snapshot>) {
    let tree = &form.preset.tree;
    let section = |title: &str, is_open: bool| {
        CollapsingHeader::new(theme::bold(title)).id_salt(("section", title)).default_open(is_open)
    };
    section("Problem", true)
        .show_unindented(ui, |ui| tree.get("problems").map(|map| problems(ui, form, map, snapshot)));
    for (title, fields, is_open) in SECTIONS {
        ui.add_space(4.0);
        section(title, is_open).show_unindented(ui, |ui| match fields {
            [only] if let (Some(node), Some(param)) = (tree.get(only), PRESET.param(only)) => {
                form.parts(ui, &At::root().field(only), node, param);
            }
            _ => {
                form.call(ui, &At::root(), tree, &PRESET, |name| fields.contains(&name));
                if fields.contains(&"sweep") && fields.iter().any(|field| tree.get(field).is_some()) {
                    ui.label(theme::faint("Type a variable's name into any value to use it."));
                }
            }
        });
    }
}

fn problems(ui: &mut Ui, form: &mut Form, map: &Node, snapshot: Option<&Snapshot>) {
    let all = At::root().field("problems");
    let param = Param::required("problem", PROBLEM, "", "");
    let specs: Vec<_> = problem::ALL.iter().map(|family| &family.spec).collect();
    let in_focus = snapshot.map(|snapshot| &snapshot.prepared).map(|prepared| {
        (&prepared.plan.problems[prepared.plan.instances[prepared.focus.instance].problem].label, prepared)
    });
    for (index, (key, node)) in map.entries().iter().enumerate() {
        let at = all.entry(index, key.text().unwrap_or_default());
        let prepared = in_focus.filter(|(label, _)| **label == at.name).map(|(_, prepared)| prepared);
        let mut body = |ui: &mut Ui| {
            ui.horizontal(|ui| {
                let can_go = map.entries().len() > 1;
                let half = (ui.available_width() - if can_go { 38.0 } else { 6.0 }) / 2.0;
                form.label_box(ui, &at, map, half, None);
                let kind = At { name: format!("{} kind", at.name), ..at.clone() };
                if let Some(spec) = form.choice(ui, &kind, node, &specs, half) {
                    change_kind(form, &at, [map, node], spec, ui.unique_id().with(ui.ctx().cumulative_pass_nr()));
                }
                if can_go && theme::sign_button(ui, "✕", &format!("Remove {}", at.name)) {
                    form.change(&at, Change::Remove);
                }
            });
            form.complain(ui);
            let spec = specs.iter().find(|spec| spec.name == node.name());
            let rule = form.scripts.get(&at.place).map(|script| &*script.rule).or(spec.map(|spec| spec.rule));
            rule.filter(|rule| !rule.is_empty())
                .map(|rule| theme::mathematics(ui, rule).on_hover_text(spec.map_or("", |spec| spec.summary)));
            form.parts(ui, &at, node, &param);
            if let Some(prepared) = prepared {
                what_was_read(ui, prepared);
            }
        };
        match map.entries().len() {
            1 => body(ui),
            _ => drop(
                CollapsingHeader::new(&at.name).id_salt(("problem", index)).default_open(index == 0).show(ui, body),
            ),
        }
    }
    ui.menu_button(theme::faint("+ problem"), |ui| {
        if let Some(spec) = menu_of(ui, &specs, None) {
            form.change(
                &all,
                Change::Append(format!("{}: {}", quoted(&map.unused_label(spec.name, " ")), example(spec))),
            );
        }
    });
}

fn what_was_read(ui: &mut Ui, prepared: &Prepared) {
    for reading in &prepared.readings {
        ui.label(theme::faint(format!("{}: {}", reading.file, reading.summary)));
        for notice in &reading.notices {
            ui.label(egui::RichText::new(format!("• {notice}")).small());
        }
    }
    if let Some(problem) = prepared.problem.as_ref().filter(|problem| !problem.description.is_empty()) {
        ui.label(theme::faint(&problem.description));
    }
}

/// Another problem keeps the user's data and size where it can. Its label stays only with a data file, which it names.
fn change_kind(form: &mut Form, at: &At, [map, node]: [&Node; 2], spec: &Spec, gesture: egui::Id) {
    let mut edit = |place, change| form.commands.push(Command::Edit { place, change, gesture: Some(gesture) });
    edit(at.place.clone(), Change::Set(example(spec)));
    for arg in node.args().iter().filter(|arg| {
        ["data", "label", "ignore", "size", "standardise", "intercept"].contains(&&*arg.name)
            && spec.param(&arg.name).is_some()
    }) {
        edit(at.place.field(&arg.name), Change::Set(arg.node.to_string()));
    }
    if spec.param("data").is_none() || node.get("data").is_none_or(|data| data.name() != FILE.name) {
        edit(at.place.clone(), Change::Rename(map.unused_label(spec.name, " ")));
    }
}
