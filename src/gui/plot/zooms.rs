//! The parts of figures that the user has zoomed to.

use std::collections::HashMap;

use crate::figure::{Figure, View};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Zooms(HashMap<String, Option<View>>);

/// A view is in the coordinates in which it is drawn, so another scale has another zoom.
fn key(figure: &Figure, title: &str) -> String {
    format!("{} of {title} {:?}", figure.name, figure.axes.each_ref().map(|axis| axis.is_log))
}

impl Zooms {
    pub(super) fn of(&mut self, figure: &Figure) -> &mut Option<View> {
        self.0.entry(key(figure, &figure.title)).or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.values().all(Option::is_none)
    }

    /// Gives `figure` the limits that it has on the screen.
    pub fn apply_to(&self, figure: &mut Figure) {
        let view_of = |figure: &Figure, title: &str| self.0.get(&key(figure, title)).copied().flatten();
        let whole = view_of(figure, &figure.title);
        for panel in &mut figure.panels {
            // The panels of a grid zoom one by one, and all others together.
            let own = || view_of(panel, if panel.title.is_empty() { &figure.title } else { &panel.title });
            limit(if figure.columns.is_some() { own() } else { whole }, panel);
        }
        limit(whole, figure);
    }
}

fn limit(view: Option<View>, figure: &mut Figure) {
    for (axis, ends) in figure.axes.iter_mut().zip(view.into_iter().flatten()) {
        axis.limits = Some(ends.map(|end| if axis.is_log { 10f64.powf(end.clamp(-307.0, 308.0)) } else { end }));
    }
}
