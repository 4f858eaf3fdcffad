//! The figures that a preset can ask for.

use super::choices::{Backdrop, Legend, Repetitions, Scale};
use super::costs::{Axis, Measure};
use super::variables::Variables;
use crate::base::Result;
use crate::formula::Expr;
use crate::metric::Metric;
use crate::schema::{Args, Interval, Kind, Node, Param, Spec};

const LIMITS: Kind = Kind::List(&Kind::NUMBER);
const COORDINATES: Param =
    Param::default("coordinates", Kind::List(&Kind::COUNT), "[1, 2]", "which components of x, from 1");
const LEADERS: Kind = Kind::COUNT;
const GUIDE: Kind = Kind::Formula(&["n"]);
const ACROSS: Param = Param::default("x", Axis::KIND, "Iteration", "what runs across");
const MEASURE: Param =
    Param::default("measure", Measure::KIND, "Iteration", "a cost of converging, or a metric at the end");

/// A figure's own parameters, and then those that all have.
macro_rules! figure {
    ($name:literal, $summary:literal, [$($param:expr),* $(,)?]) => {
        Spec::new($name, $summary, &[
            $($param,)*
            Param::optional("title", Kind::Text, r#""""#, "above the plot; \"\" for none"),
            Param::optional("x_label", Kind::Text, r#""n""#, "may use _{…} and ^{…}"),
            Param::optional("y_label", Kind::Text, r#""D_{n}""#, "may use _{…} and ^{…}"),
            Param::optional("x_limits", LIMITS, "[0, 100]", "the two ends of the axis"),
            Param::optional("y_limits", LIMITS, "[1e-12, 1]", "the two ends of the axis"),
            Param::optional("x_scale", Scale::KIND, "Log", "of curves and costs"),
            Param::optional("y_scale", Scale::KIND, "Linear", "of curves and costs"),
            Param::optional("legend", Legend::KIND, "Below", "where the legend goes"),
            Param::optional("leaders", LEADERS, "8", "shows only the first so many of the ranking, and your own methods"),
        ])
    };
}

static SINGLE: [Spec; 11] = [
    figure!(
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
    ),
    figure!(
        "Path",
        "The iterates in the plane of two coordinates",
        [COORDINATES, Param::default("over", Backdrop::KIND, "Contours", "what lies behind the paths"),]
    ),
    figure!(
        "Surface",
        "The iterates on the graph of f over two coordinates, seen from an angle",
        [
            COORDINATES,
            Param::default("azimuth", Kind::NUMBER, "-72", "in degrees").slider(-180.0, 180.0),
            Param::default("elevation", Kind::Number(Interval::closed(0.0, 90.0)), "40", "in degrees")
                .slider(0.0, 90.0),
        ]
    ),
    figure!("Coordinates", "Components of x along the runs", [COORDINATES, ACROSS]),
    figure!("Solution", "The last iterate, as a stem plot", []),
    figure!("Images", "The truth, the data, and each method's picture with its PSNR, where x has a `shape`", []),
    figure!("Signal", "The `truth`, and each method's x with its MSE; stems where the truth is sparse", []),
    figure!("Network", "The links of `Traffic` by flow and delay, where it has `nodes`", []),
    figure!(
        "Profile",
        "Dolan and Moré's performance profile over all instances and seeds",
        [Param::default("cost", Axis::KIND, "Evaluations", "the cost of converging"),]
    ),
    figure!(
        "Sweep",
        "A measure against a variable, for each problem",
        [Param::required("x", Kind::Text, r#""k""#, "the variable"), MEASURE,]
    ),
    figure!(
        "HeatMap",
        "A measure against two variables, for each problem and method",
        [
            Param::required("x", Kind::Text, r#""k""#, "the variable across"),
            Param::required("y", Kind::Text, r#""k""#, "the variable upwards"),
            MEASURE,
        ]
    ),
];

const PANEL: Kind = Kind::Choice(|| SINGLE.iter().collect());

static GRID: Spec = figure!(
    "Grid",
    "Several figures as one, in lettered panels with one legend",
    [
        Param::default("columns", Kind::Count(Interval::closed(1.0, MOST_COLUMNS as f64)), "2", "of panels"),
        Param::required("figures", Kind::List(&PANEL), "[(y: Dn), (y: NaturalResidual)]", "the panels, row by row"),
        Param::optional("all_instances", Kind::Flag, "true", "one figure for all instances, in place of one for each"),
    ]
);

pub const MOST_COLUMNS: usize = 6;

pub const FIGURE: Kind = Kind::Choice(|| SINGLE.iter().chain([&GRID]).collect());

/// Coordinates count from 0, and variables are places in the plan's list.
#[derive(Clone, Debug, PartialEq)]
pub enum FigureKind {
    Curves { y: Metric, x: Axis, repetitions: Repetitions, shows_rate: bool, guides: Vec<Guide> },
    Images,
    Signal,
    Network,
    Path { coordinates: [usize; 2], over: Backdrop },
    Surface { coordinates: [usize; 2], azimuth: f64, elevation: f64 },
    Coordinates { coordinates: Vec<usize>, x: Axis },
    Solution,
    Profile { cost: Axis },
    Sweep { variable: usize, measure: Measure },
    HeatMap { variables: [usize; 2], measure: Measure },
    Grid { columns: usize, panels: Vec<FigureRequest>, has_all_instances: bool },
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

impl FigureKind {
    pub fn curves(y: Metric, x: Axis) -> Self {
        Self::Curves { y, x, repetitions: Repetitions::Band, shows_rate: false, guides: Vec::new() }
    }

    /// The panels of a grid, or else itself.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Grid { panels, .. } => panels.iter().map(|panel| &panel.kind).collect(),
            _ => vec![self],
        }
    }

    /// The components of x that runs must trace for it.
    pub fn coordinates(&self) -> &[usize] {
        match self {
            Self::Path { coordinates, .. } | Self::Surface { coordinates, .. } => coordinates,
            Self::Coordinates { coordinates, .. } => coordinates,
            _ => &[],
        }
    }

    /// The metrics that runs must trace for it.
    pub fn metrics(&self) -> Vec<Metric> {
        match *self {
            Self::Curves { y, x, .. } => [y].into_iter().chain(x.metric()).collect(),
            Self::Coordinates { x: cost, .. } | Self::Profile { cost } => cost.metric().into_iter().collect(),
            Self::Sweep { measure, .. } | Self::HeatMap { measure, .. } => measure.traced().into_iter().collect(),
            Self::Grid { .. } => self.parts().into_iter().flat_map(Self::metrics).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it shows where the runs are, and so can show where they were.
    pub fn shows_iterates(&self) -> bool {
        matches!(
            self,
            Self::Images | Self::Signal | Self::Network | Self::Path { .. } | Self::Surface { .. } | Self::Solution
        )
    }

    pub fn shows_times(&self) -> bool {
        match *self {
            Self::Curves { x: cost, .. } | Self::Coordinates { x: cost, .. } | Self::Profile { cost } => {
                cost == Axis::Time
            }
            Self::Sweep { measure, .. } | Self::HeatMap { measure, .. } => measure == Measure::Cost(Axis::Time),
            _ => false,
        }
    }

    /// Whether there is one for each instance, rather than one that compares them.
    pub fn is_per_instance(&self) -> bool {
        match self {
            Self::Profile { .. } | Self::Sweep { .. } | Self::HeatMap { .. } => false,
            Self::Grid { has_all_instances, .. } => {
                !has_all_instances && self.parts().into_iter().any(Self::is_per_instance)
            }
            _ => true,
        }
    }
}

/// What a user has set in place of a figure's own choices. Pairs are x, then y.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overrides {
    pub title: Option<String>,
    pub labels: [Option<String>; 2],
    pub limits: [Option<[f64; 2]>; 2],
    pub is_log: [Option<bool>; 2],
    pub legend: Option<Legend>,
    /// How many of the built-in methods are shown, from the first of the ranking on.
    pub leaders: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FigureRequest {
    pub kind: FigureKind,
    pub overrides: Overrides,
}

impl From<FigureKind> for FigureRequest {
    fn from(kind: FigureKind) -> Self {
        Self { kind, overrides: Overrides::default() }
    }
}

impl FigureRequest {
    pub(super) fn read(args: &Args, variables: &Variables) -> Result<Self> {
        let kind = read_kind(args, variables)?;
        let is_log =
            ["x_scale", "y_scale"].map(|name| args.node.get(name).and_then(Scale::of).map(|scale| scale == Scale::Log));
        let is_y_log = is_log[1].unwrap_or(matches!(kind, FigureKind::Curves { y, .. } if y.spans_magnitudes()));
        let limits = |name: &str, is_log: bool| match args
            .optional(name, |args, name| args.scope.numbers(args.get(name), name))?
            .as_deref()
        {
            None => Ok(None),
            Some(&[low, _]) if is_log && low <= 0.0 => {
                Err(args.error(name, "the limits of a logarithmic axis must be positive"))
            }
            Some(&[low, high]) if low < high => Ok(Some([low, high])),
            Some(_) => Err(args.error(name, format!("`{name}` takes a lower and a higher number"))),
        };
        let overrides = Overrides {
            title: args.text("title"),
            labels: [args.text("x_label"), args.text("y_label")],
            limits: [limits("x_limits", is_log[0] == Some(true))?, limits("y_limits", is_y_log)?],
            is_log,
            legend: args.node.get("legend").and_then(Legend::of),
            leaders: args.optional("leaders", Args::count)?,
        };
        Ok(Self { kind, overrides })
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

fn read_kind(args: &Args, variables: &Variables) -> Result<FigureKind> {
    const CHECKED: &str = "completion checked the choice";
    let coordinates = || {
        let numbers = args.get("coordinates").items().iter();
        numbers
            .map(|node| Ok(args.scope.number(node, Kind::COUNT, "coordinates")? as usize - 1))
            .collect::<Result<Vec<_>>>()
    };
    let plane = || match coordinates()?[..] {
        [first, second] if first != second => Ok([first, second]),
        _ => Err(args.error("coordinates", "a plane takes two different coordinates")),
    };
    let variable = |name: &str| {
        variables.place(&args.text(name).unwrap_or_default()).map_err(|error| error.at(&args.get(name).span))
    };
    let axis = |name: &str| Axis::of(args.get(name)).expect(CHECKED);
    let measure = || Measure::of(args.get("measure")).expect(CHECKED);
    Ok(match args.name() {
        "Path" => FigureKind::Path { coordinates: plane()?, over: Backdrop::of(args.get("over")).expect(CHECKED) },
        "Surface" => FigureKind::Surface {
            coordinates: plane()?,
            azimuth: args.number("azimuth")?,
            elevation: args.number("elevation")?,
        },
        "Coordinates" => FigureKind::Coordinates { coordinates: coordinates()?, x: axis("x") },
        "Grid" if args.calls("figures").is_empty() => return Err(args.error("figures", "a grid needs a figure")),
        "Grid" => FigureKind::Grid {
            columns: args.count("columns")?,
            panels: (args.calls("figures").iter())
                .map(|panel| FigureRequest::read(panel, variables))
                .collect::<Result<_>>()?,
            has_all_instances: args.flag("all_instances"),
        },
        "Solution" => FigureKind::Solution,
        "Images" => FigureKind::Images,
        "Signal" => FigureKind::Signal,
        "Network" => FigureKind::Network,
        "Profile" => FigureKind::Profile { cost: axis("cost") },
        "Sweep" => FigureKind::Sweep { variable: variable("x")?, measure: measure() },
        "HeatMap" if variable("x")? == variable("y")? => {
            return Err(args.error("y", "a heat map takes two different variables"));
        }
        "HeatMap" => FigureKind::HeatMap { variables: [variable("x")?, variable("y")?], measure: measure() },
        _ => FigureKind::Curves {
            y: Metric::of(args.get("y")).expect(CHECKED),
            x: axis("x"),
            repetitions: args.node.get("repetitions").and_then(Repetitions::of).unwrap_or(Repetitions::Band),
            shows_rate: args.flag("rate"),
            guides: read_guides(args)?,
        },
    })
}
