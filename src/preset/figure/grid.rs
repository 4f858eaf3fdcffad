//! Several figures as the panels of one.

use super::{FIGURE, FigureRequest, Needs, Request, Subject};
use crate::base::Result;
use crate::preset::variables::Variables;
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub const MOST_COLUMNS: usize = 6;

const PANEL: Kind = Kind::Choice(panel_specs);

/// Any figure but a grid.
fn panel_specs() -> Vec<&'static Spec> {
    FIGURE.calls().into_iter().filter(|spec| spec.name != Grid::SPEC.name).collect()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub columns: usize,
    pub panels: Vec<FigureRequest>,
    pub has_all_instances: bool,
}

impl Request for Grid {
    const SPEC: &Spec = &figure!(
        "Grid",
        "Several figures as one, in lettered panels with one legend",
        [
            Param::default("columns", Kind::Count(Interval::closed(1.0, MOST_COLUMNS as f64)), "2", "of panels"),
            Param::required("figures", Kind::List(&PANEL), "[(y: Dn), (y: NaturalResidual)]", "the panels, row by row"),
            Param::optional(
                "all_instances",
                Kind::Flag,
                "true",
                "one figure for all instances, in place of one for each"
            ),
        ]
    );

    fn read(args: &Args, variables: &Variables) -> Result<Self> {
        let panels = args.calls("figures");
        if panels.is_empty() {
            return Err(args.error("figures", "a grid needs a figure"));
        }
        Ok(Self {
            columns: args.count("columns")?,
            panels: panels.iter().map(|panel| FigureRequest::read(panel, variables)).collect::<Result<_>>()?,
            has_all_instances: args.flag("all_instances"),
        })
    }

    fn needs(&self) -> Needs {
        let kinds = || self.panels.iter().map(|panel| &panel.kind);
        let is_per_instance = !self.has_all_instances && kinds().any(|kind| kind.is_per_instance());
        Needs {
            subject: if is_per_instance { Subject::Course } else { Subject::Comparison },
            metrics: kinds().flat_map(|kind| kind.metrics()).collect(),
            coordinates: kinds().flat_map(|kind| kind.coordinates()).collect(),
            shows_times: kinds().any(|kind| kind.shows_times()),
        }
    }
}
