//! A rule after it has been checked: a graph of values, and the lines that name them.
//!
//! Equal expressions are one node. That is how the same expression twice in an iteration becomes one vector, with one
//! value of F. A name that has been given its value in this iteration is that value's node, and so needs none of its own.

use std::collections::HashMap;
use std::ops::Index;

use super::fault::{Fault, Span};
use super::syntax::Relation;
use crate::formula::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub usize);

/// Where a vector lives. Only a primal–dual rule has dual vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Primal,
    Dual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Number,
    Vector(Space),
    Condition,
    /// That of a sequence which is read before its line, while the shapes are being worked out.
    Unknown,
}

/// A number that the problem gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Lipschitz,
    /// ‖K‖
    OperatorNorm,
    /// L_f
    Smoothness,
    /// 1 where F is affine, and else 0.
    IsAffine,
    /// J\*
    Optimum,
}

/// A vector that is there before the rule begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// x₁, or y₁.
    First,
    /// x₀, or y₀.
    Previous,
    /// x\*
    Solution,
    Zero,
}

/// A map whose value at a vector stays with that vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Map {
    F,
    /// G
    Upper,
    Gradient,
    K,
    KTransposed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    Norm,
    Sum,
    Least,
    Largest,
    /// f
    Objective,
    /// g
    Penalty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// The bits of a number. A condition is 0 or 1.
    Number(u64),
    /// n
    Iteration,
    Constant(Constant),
    Input(Input),
    /// A parameter in the iteration `at`. Its `default` holds unless the preset gives it a value.
    Given {
        parameter: usize,
        at: Id,
        default: Option<Id>,
    },
    /// Whether the preset gives this parameter a value.
    Has(usize),
    /// A sequence at n + `offset`, from an earlier iteration or from a `watch`. A checked one may have no value yet.
    Stored {
        sequence: usize,
        offset: i32,
        is_checked: bool,
    },
    /// The start value at this place in [`Graph::starts`].
    Start(usize),
    /// A value that no line gives. The run fails with this place in [`Graph::complaints`] if it gets there.
    Missing(usize),
    /// The present trial of the search with this number.
    Trial(usize),
    /// Of two numbers, or by component where one is a vector.
    Arithmetic(Op, Id, Id),
    /// The function at this place in the list of formulas' functions, of a number or by component.
    Function(usize, Id),
    /// The first of the four ways to make a linear combination of vectors.
    Sum(Id, Id),
    Difference(Id, Id),
    /// A vector times a number.
    Times(Id, Id),
    /// A vector over a number.
    Over(Id, Id),
    Compare(Relation, Id, Id),
    /// Whether two vectors are equal.
    Same(Id, Id),
    Odd(Id),
    If {
        condition: Id,
        then: Id,
        otherwise: Id,
    },
    Image(Map, Id),
    Reduce(Reduction, Id),
    Dot(Id, Id),
    /// The proximal point in the vector's own space. A projection has no step.
    Prox {
        point: Id,
        step: Option<Id>,
    },
    HalfSpace {
        point: Id,
        normal: Id,
        through: Id,
    },
    /// The point of a probe of this size around `start`.
    Probe {
        size: Id,
        start: Id,
    },
    /// The slope that this probe found.
    Slope(Id),
}

impl Value {
    pub fn operands(self) -> Vec<Id> {
        match self {
            Self::Number(_) | Self::Iteration | Self::Constant(_) | Self::Input(_) | Self::Has(_) => Vec::new(),
            Self::Stored { .. } | Self::Start(_) | Self::Missing(_) | Self::Trial(_) => Vec::new(),
            Self::Given { at, default, .. } => [at].into_iter().chain(default).collect(),
            Self::Function(_, a) | Self::Odd(a) | Self::Image(_, a) | Self::Reduce(_, a) | Self::Slope(a) => vec![a],
            Self::Arithmetic(_, a, b) | Self::Compare(_, a, b) | Self::Same(a, b) | Self::Dot(a, b) => vec![a, b],
            Self::Sum(a, b) | Self::Difference(a, b) | Self::Times(a, b) | Self::Over(a, b) => vec![a, b],
            Self::If { condition, then, otherwise } => vec![condition, then, otherwise],
            Self::Prox { point, step } => [point].into_iter().chain(step).collect(),
            Self::HalfSpace { point, normal, through } => vec![point, normal, through],
            Self::Probe { size, start } => vec![size, start],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub shape: Shape,
    /// Where it is first written.
    pub span: Span,
    /// The last search whose trial it depends on.
    pub search: Option<usize>,
    /// The operations that it takes, where named values count as known.
    pub size: usize,
    /// The levels of those operations.
    pub depth: usize,
}

/// A name with a value for each n.
#[derive(Clone, Debug)]
pub struct Sequence {
    pub name: String,
    pub shape: Shape,
    /// Its line gives it at n + this, which is 0 or 1.
    pub offset: i32,
    /// The earliest offset that is kept.
    pub oldest: i32,
    /// The value of its line.
    pub value: Option<Id>,
    pub is_watched: bool,
}

/// A start value, such as x̄₀.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub sequence: usize,
    pub index: i32,
    pub value: Id,
}

/// A line of the iteration.
#[derive(Clone, Debug)]
pub enum Step {
    Line(Id),
    Search { trial: Id, first: Id, factor: Id, lines: Vec<Id>, until: Id },
}

#[derive(Clone, Debug)]
pub struct Inequality {
    /// As the rule has it, on one line.
    pub text: String,
    pub sides: [Id; 2],
    pub is_at_most: bool,
    pub when: Option<Id>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its value at n.
    pub value: Id,
    /// The two ends of its range.
    pub range: Option<[Id; 2]>,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<(Value, Shape), Id>,
    pub is_primal_dual: bool,
    /// One for each `given`.
    pub parameters: Vec<Parameter>,
    /// x is the first. In a primal–dual rule y is the second.
    pub sequences: Vec<Sequence>,
    pub starts: Vec<Start>,
    pub steps: Vec<Step>,
    /// In the order of [`Reported::ALL`](super::syntax::Reported::ALL).
    pub reports: [Option<Id>; 4],
    /// The sequences that are watched, from the top down.
    pub watches: Vec<usize>,
    pub checks: Vec<Inequality>,
    /// What is said where a value is read that has none yet.
    pub complaints: Vec<Fault>,
}

impl Graph {
    /// How many sequences the problem starts: x, and in a primal–dual rule y.
    pub fn iterates(&self) -> usize {
        1 + usize::from(self.is_primal_dual)
    }

    /// The node of this value, which is made unless it is there already.
    pub fn node(&mut self, value: Value, shape: Shape, span: &Span) -> Id {
        if let Some(&id) = self.ids.get(&(value, shape)) {
            return id;
        }
        let operands = value.operands();
        let operands = || operands.iter().map(|&id| &self[id]);
        let node = Node {
            value,
            shape,
            span: span.clone(),
            search: if let Value::Trial(search) = value {
                Some(search)
            } else {
                operands().filter_map(|node| node.search).max()
            },
            size: operands().fold(1, |size: usize, node| size.saturating_add(node.size)),
            depth: 1 + operands().map(|node| node.depth).max().unwrap_or(0),
        };
        self.nodes.push(node);
        *self.ids.entry((value, shape)).or_insert(Id(self.nodes.len() - 1))
    }

    pub fn number(&mut self, value: f64, span: &Span) -> Id {
        self.node(Value::Number(value.to_bits()), Shape::Number, span)
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.nodes.iter().map(|node| node.value)
    }

    /// Notes that a line has computed this value, so that using it costs nothing more.
    pub fn mark_as_named(&mut self, id: Id) {
        self.nodes[id.0].size = 1;
        self.nodes[id.0].depth = 1;
    }
}

impl Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }
}
