//! The words that a preset chooses among.

use serde::{Deserialize, Serialize};

use crate::schema::{Kind, Node, Spec};

/// An enum whose variants a preset writes by name. Each one's text is its documentation here and in the manual.
macro_rules! choices {
    ($(#[$attribute:meta])* $name:ident { $($variant:ident: $meaning:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = $meaning] $variant,)*
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];
            const SPECS: &[Spec] = &[$(Spec::positional(stringify!($variant), $meaning, &[])),*];
            pub(crate) const KIND: Kind = Kind::Choice(|| Self::SPECS.iter().collect());

            pub(crate) fn spec(self) -> &'static Spec {
                &Self::SPECS[self as usize]
            }

            pub(crate) fn of(node: &Node) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.spec().name == node.name())
            }
        }
    };
}

choices! {
    /// Something measured at an iterate, off the clock and without being counted.
    #[non_exhaustive]
    Metric {
        Dn: "‖x⁺ − w‖² + ‖w − v‖², with the method's base point v and auxiliary point w",
        OwnResidual: "The quantity that the method's paper stops on; it shrinks with the step",
        NaturalResidual: "‖x − P(x − tF(x))‖, the one measure that is the same for all methods",
        Objective: "J(x) = f(x) + g(x), at the projection of x where g is a set",
        Gap: "J(x) − J*, or the duality gap of a game",
        Distance: "‖x − x*‖, where the solution is known and unique",
        Norm: "‖x‖",
        Step: "The λ that the iteration used",
    }
}

impl Metric {
    /// Its CSV column.
    pub(crate) fn column(self) -> &'static str {
        ["dn", "own_residual", "natural_residual", "objective", "gap", "distance", "norm", "step"][self as usize]
    }

    /// Its name on an axis, with sub- and superscripts marked.
    pub(crate) fn label(self) -> &'static str {
        [
            "D_{n}",
            "own residual",
            "natural residual",
            "J(x_{n})",
            "J(x_{n}) − J^{*}",
            "‖x_{n} − x^{*}‖",
            "‖x_{n}‖",
            "step λ_{n}",
        ][self as usize]
    }

    /// Whether it is best seen on a logarithmic axis.
    pub(crate) fn spans_magnitudes(self) -> bool {
        !matches!(self, Self::Objective | Self::Norm)
    }
}

/// A set of metrics. Stored results hold its bits, so a new metric goes at the end of [`Metric`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Metrics(u32);

impl Metrics {
    pub fn all() -> Self {
        Metric::ALL.iter().copied().collect()
    }

    pub fn has(self, metric: Metric) -> bool {
        self.0 & 1 << metric as u32 != 0
    }

    pub fn with(self, metric: Metric) -> Self {
        Self(self.0 | 1 << metric as u32)
    }

    pub fn iter(self) -> impl Iterator<Item = Metric> {
        Metric::ALL.iter().copied().filter(move |&metric| self.has(metric))
    }
}

impl FromIterator<Metric> for Metrics {
    fn from_iter<I: IntoIterator<Item = Metric>>(metrics: I) -> Self {
        metrics.into_iter().fold(Self(0), Self::with)
    }
}

choices! {
    /// A measure of cost.
    Axis {
        Iteration: "The number of iterations",
        Time: "The seconds that the method's own steps took",
        Evaluations: "The number of values of F",
    }
}

impl Axis {
    pub fn label(self) -> &'static str {
        ["iterations", "time", "values of F"][self as usize]
    }

    /// Its part in a file's name.
    pub fn word(self) -> &'static str {
        ["iterations", "time", "evaluations"][self as usize]
    }
}

/// One number for a whole run: what it cost, or a metric at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Cost(Axis),
    Final(Metric),
}

impl Measure {
    pub const KIND: Kind = Kind::Choice(|| Axis::SPECS.iter().chain(Metric::SPECS).collect());

    pub fn of(node: &Node) -> Option<Self> {
        Axis::of(node).map(Self::Cost).or_else(|| Metric::of(node).map(Self::Final))
    }

    /// Above bare numbers, as in a table.
    pub fn label(self) -> String {
        match self {
            Self::Cost(Axis::Time) => "time (s)".to_owned(),
            Self::Cost(axis) => axis.label().to_owned(),
            Self::Final(metric) => format!("final {}", metric.label()),
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Cost(axis) => axis.word(),
            Self::Final(metric) => metric.column(),
        }
    }
}

choices! {
    Scale {
        Log: "Logarithmic",
        Linear: "Linear",
    }
}

choices! {
    Legend {
        Auto: "In a corner that no curve crosses, else below the plot",
        TopRight: "In that corner",
        TopLeft: "In that corner",
        BottomRight: "In that corner",
        BottomLeft: "In that corner",
        Below: "Below the plot",
        Hidden: "No legend",
    }
}

choices! {
    Repetitions {
        Band: "The median, with a band between the quartiles",
        Each: "A curve for each repetition",
    }
}

choices! {
    Backdrop {
        Contours: "Level curves of f; the field where there is no f",
        Field: "Arrows along −F",
        Plain: "Nothing",
    }
}
