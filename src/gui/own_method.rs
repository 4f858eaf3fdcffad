//! The ways to begin a method of one's own: from the template, or from a copy of a built-in method.

use egui::{Align, Layout, Ui};

use super::command::Command;
use super::theme;
use crate::method::rule;
use crate::preset::Preset;
use crate::rule::Rule;
use crate::schema::edit::{Change, Place};
use crate::schema::{Node, example, quoted};

/// Adds the method `call`, under `label` or a numbered form of it, and opens its rule in the editor.
fn begin(preset: &Preset, label: &str, call: &str) -> Vec<Command> {
    let Some(methods) = preset.tree.get("methods") else { return Vec::new() };
    let entry = format!("{}: {call}", quoted(&methods.unused_label(label, " ")));
    let place = Place::of("methods");
    vec![Command::edit(place.clone(), Change::Append(entry)), Command::EditScript(place.item(methods.entries().len()))]
}

pub fn from_template(preset: &Preset) -> Vec<Command> {
    begin(preset, "My method", &example(&rule::FAMILY.spec))
}

/// A copy of the built-in method `node`, whose rule is `rule`. It keeps the values that the preset gives.
pub fn from_copy(preset: &Preset, label: &str, node: &Node, rule: &Rule) -> Vec<Command> {
    let mut fields = vec![format!("code: {}", quoted(&rule.text))];
    // A default has the place of the whole call.
    let given = node.args().iter().filter(|arg| arg.node.span != node.span);
    fields.extend(given.map(|arg| format!("{}: {}", arg.name, &preset.text[arg.node.span.clone()])));
    begin(preset, &format!("My {label}"), &format!("{}({})", rule::NAME, fields.join(", ")))
}

/// The line above the methods that points a newcomer to **+**. It tells whether the user is done with it.
pub fn invite(ui: &mut Ui, preset: &Preset, commands: &mut Vec<Command>) -> bool {
    let shown = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let is_declined = theme::sign_button(ui, "✕", "Hide this hint");
        let is_accepted = ui.button(theme::bold("Your own method")).clicked();
        let words = "Type a method as your paper prints it, and see it run beside these. Later it is under +.";
        ui.add(egui::Label::new(words).truncate());
        if is_accepted {
            commands.extend(from_template(preset));
        }
        is_accepted || is_declined
    });
    shown.inner
}
