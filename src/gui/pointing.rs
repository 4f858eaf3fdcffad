//! What the pointer is on, for all panels and plots to follow. What one frame finds, the next one shows.

use egui::{Context, Id};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pointing {
    /// The styles of the curves that are lit.
    pub styles: Vec<usize>,
    /// The label of an x-axis, and the value on it that is being read.
    pub across: Option<(String, f64)>,
}

fn shown_id() -> Id {
    Id::unique("what is pointed at")
}

fn found_id() -> Id {
    Id::unique("what is found under the pointer")
}

impl Pointing {
    pub fn shown(context: &Context) -> Self {
        context.data(|data| data.get_temp(shown_id())).unwrap_or_default()
    }

    pub fn light(context: &Context, styles: &[usize]) {
        context.data_mut(|data| data.get_temp_mut_or_default::<Self>(found_id()).styles = styles.to_vec());
    }

    pub fn mark(context: &Context, axis: &str, value: f64) {
        let across = Some((axis.to_owned(), value));
        context.data_mut(|data| data.get_temp_mut_or_default::<Self>(found_id()).across = across);
    }

    /// Comes last in each frame.
    pub fn pass_on(context: &Context) {
        let found: Self = context.data_mut(|data| data.remove_temp(found_id())).unwrap_or_default();
        if found != Self::shown(context) {
            context.data_mut(|data| data.insert_temp(shown_id(), found));
            context.request_repaint();
        }
    }
}
