use super::interface::{Set, indicator};
use super::{Family, Prox, interval};
use crate::base::Halt;
use crate::schema::Spec;

pub static FAMILY: Family = Family {
    spec: Spec::positional("Free", "No constraint and no penalty", &[]).listed("Sets", "Free"),
    build: |_, _, _| Ok(free()),
};

pub fn free() -> Box<dyn Prox> {
    indicator(Free)
}

#[derive(Clone)]
struct Free;

impl Set for Free {
    fn project_onto(&mut self, _: &mut [f64]) -> Result<(), Halt> {
        Ok(())
    }

    fn is_whole_space(&self) -> bool {
        true
    }

    fn support(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(interval(0.0, 0.0))
    }
}
