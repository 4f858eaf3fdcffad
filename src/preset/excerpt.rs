//! A small preset that takes some methods of another to one problem, such as a counterexample.

use super::{Curve, Origin, Plan, Preset};
use crate::base::text::exact;
use crate::base::{Result, escape};
use crate::schema::{self, Kind, quoted};

pub struct Excerpt<'a> {
    pub title: String,
    pub notes: String,
    /// `"label": problem`
    pub problem: String,
    /// Those of one method share its entry.
    pub curves: Vec<&'a Curve>,
    /// Its other fields, each as `name: value`.
    pub fields: Vec<String>,
}

impl Plan {
    /// An entry of `problems` or `methods`, as `"label": value`.
    pub fn written_entry(&self, map: &str, place: usize) -> String {
        let (label, node) = &self.preset.tree.entries_of(map)[place];
        let value =
            if self.preset.leaves_out(map) { node.to_string() } else { self.preset.text[node.span.clone()].to_owned() };
        format!("{label}: {value}")
    }
}

/// The entry of `styles` by which a method looks as it does in `plan`.
fn style(plan: &Plan, curve: &Curve) -> String {
    let label = &plan.methods[curve.method].label;
    let own = plan
        .preset
        .place_in("styles", label)
        .map_or(&[][..], |place| plan.preset.tree.entries_of("styles")[place].1.args());
    let chosen = own.iter().filter(|arg| arg.name != "palette").map(|arg| format!("{}: {}, ", arg.name, arg.node));
    format!("{}: ({}palette: {})", quoted(label), chosen.collect::<String>(), curve.style + 1)
}

impl Excerpt<'_> {
    /// The variables that it uses keep their values in this `combination` of `plan`, and its files are those of `plan`.
    pub fn of(mut self, plan: &Plan, combination: usize) -> Result<Preset> {
        self.curves.dedup_by_key(|curve| curve.method);
        let entry = |curve: &&Curve| format!("        {},\n", plan.written_entry("methods", curve.method));
        self.fields.push(format!(
            "styles: {{{}}}",
            self.curves.iter().map(|curve| style(plan, curve)).collect::<Vec<_>>().join(", ")
        ));
        let text = |cases: &str| {
            let head =
                format!("    version: 1,\n    title: {},\n    notes: {},\n", quoted(&self.title), quoted(&self.notes));
            let methods: String = self.curves.iter().map(entry).collect();
            let fields: String = self.fields.iter().map(|field| format!("    {field},\n")).collect();
            let problem = &self.problem;
            format!(
                "Preset(\n{head}    problems: {{\n        {problem},\n    }},\n    methods: {{\n{methods}    }},\n{cases}{fields})\n"
            )
        };
        let mut tree = schema::parse(&text(""))?;
        schema::complete(&mut tree, Kind::Record(&super::PRESET), "the preset")?;
        let values = plan.variables.values(combination);
        let value = |place: usize| format!("{}: {}", quoted(&plan.variables.names[place]), exact(values[place]));
        let is_number = |&place: &usize| plan.variables.naming(place).is_none();
        let used: Vec<String> = plan
            .variables
            .used_by([(&tree, Kind::Record(&super::PRESET))])
            .into_iter()
            .filter(is_number)
            .map(value)
            .collect();
        let cases = if used.is_empty() { String::new() } else { format!("    cases: [{{{}}}],\n", used.join(", ")) };
        let origin = Origin { name: escape::slug(&self.title), folder: plan.preset.origin.folder.clone() };
        Ok(Preset {
            files: plan.preset.files.clone(),
            ..Preset::parse(text(&cases), origin)?.hosted_by(&plan.preset.host)
        })
    }
}
