//! A metric along the runs. It is the figure without a name, as in `(y: Dn)`.

use super::{ACROSS, CHECKED, Needs, Request, Subject};
use crate::base::Result;
use crate::formula::Expr;
use crate::metric::Metric;
use crate::preset::variables::Variables;
use crate::preset::{Axis, Repetitions};
use crate::schema::{Args, Kind, Node, Param, Spec};

const GUIDE: Kind = Kind::Formula(&["n"]);

#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    pub y: Metric,
    pub x: Axis,
    pub repetitions: Repetitions,
    pub shows_rate: bool,
    pub guides: Vec<Guide>,
}

/// A rate, as a formula in what runs across.
#[derive(Clone, Debug)]
pub struct Guide {
    pub label: String,
    pub formula: Expr,
}

impl PartialEq for Guide {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

impl Curves {
    pub(super) fn plain(y: Metric, x: Axis) -> Self {
        Self { y, x, repetitions: Repetitions::Band, shows_rate: false, guides: Vec::new() }
    }
}

impl Request for Curves {
    const SPEC: &Spec = &figure!(
        "",
        "A metric along the runs of each instance",
        [
            Param::required("y", Metric::KIND, "Dn", "the metric"),
            ACROSS,
            Param::optional(
                "repetitions",
                Repetitions::KIND,
                "Each",
                "how several seeds are shown; a band if left out"
            ),
            Param::optional("rate", Kind::Flag, "true", "put each curve's measured linear rate in the legend"),
            Param::optional("guides", Kind::List(&GUIDE), r#"["1/n"]"#, "faint lines of these rates, in n"),
        ]
    );

    fn read(args: &Args, _: &Variables) -> Result<Self> {
        Ok(Self {
            y: Metric::of(args.get("y")).expect(CHECKED),
            x: Axis::of(args.get("x")).expect(CHECKED),
            repetitions: args.node.get("repetitions").and_then(Repetitions::of).unwrap_or(Repetitions::Band),
            shows_rate: args.flag("rate"),
            guides: read_guides(args)?,
        })
    }

    fn needs(&self) -> Needs {
        Needs { metrics: vec![self.y], ..Needs::of(Subject::Course) }.with_cost(self.x)
    }
}

fn read_guides(args: &Args) -> Result<Vec<Guide>> {
    let guide = |node: &Node| {
        let written = node.text().map_or_else(|| node.to_string(), str::to_owned);
        Ok(Guide {
            label: written.strip_suffix("^2").map_or(written.clone(), |base| format!("{base}²")),
            formula: args.scope.formula(node, GUIDE)?,
        })
    };
    args.node.items_of("guides").iter().map(guide).collect()
}
