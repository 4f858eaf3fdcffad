//! Steer a linear system so that its last state costs least. The control is constant on each of some equal cells.

use std::sync::Arc;

use ndarray::Array2;

use crate::base::text::counted;
use crate::base::{Halt, Result, interrupt, limits};
use crate::formula::Mesh;
use crate::linalg::{self, Stream};
use crate::operator::{self, Linear, LinearMap};
use crate::problem::{Constant, Family, Problem};
use crate::prox::{self, G};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "OptimalControl",
        "The control p, with a value for each cell of width h, whose last state has the least Φ; f = Φ/h, start 0",
        &[
            Param::required("dynamics", Kind::Matrix, "[[0, 1], [0, 0]]", "a square matrix").symbol("A"),
            Param::required("input", Kind::VECTOR, "[0, 1]", "how the control drives each state").symbol("b"),
            Param::required("horizon", Kind::POSITIVE, "5", "the last time").symbol("T"),
            Param::required("initial", Kind::VECTOR, "[6, 1]", "the state at time 0").symbol("s₀"),
            Param::optional("quadratic", Kind::Matrix, "[[1, 0], [0, 1]]", "0 if left out").symbol("S").suggested(),
            Param::optional("linear", Kind::VECTOR, "[0, 1]", "0 if left out").symbol("c"),
            Param::default("cells", Kind::COUNT, "100", "the steps of Euler's method"),
            Param::default("g", G, "Box(-1, 1)", "the set or penalty of the control"),
        ],
    )
    .listed("Functions and control", "Optimal control (bang-bang, rocket car, oscillator)")
    .rule("s ← s + h(As + bp_{i})\nΦ = ½s^{T}Ss + c^{T}s")
    .source("Vuong and Shehu 2019; Tan, Qin and Yao 2022"),
    build,
)
.sized(|args| Ok([args.number("cells")?, 0.0]));

/// The system and its cost.
#[derive(Clone)]
pub struct Control {
    /// The cells, from time 0 to the horizon.
    pub cells: Mesh,
    /// A
    dynamics: Array2<f64>,
    /// b
    input: Vec<f64>,
    initial: Vec<f64>,
    /// The symmetric part of S, which is all that Φ depends on.
    quadratic: Array2<f64>,
    /// c
    linear: Vec<f64>,
}

fn square_matrix(args: &Args, name: &str, stream: &mut Stream) -> Result<Array2<f64>> {
    let matrix = args.matrix(name, stream)?;
    let (height, width) = matrix.shape();
    if height != width {
        return Err(args.error(name, format!("`{name}` must be square, but is {height}×{width}")));
    }
    // A sparse file is made dense here, and the system and its Hessian each hold two such matrices.
    limits::reserve(6.0 * height as f64 * width as f64, &format!("`{name}`"))
        .map_err(|error| error.at(&args.get(name).span))?;
    Ok(Array2::from_shape_vec((height, width), matrix.into_entries()).expect("it has that shape"))
}

fn read(args: &Args, stream: &mut Stream) -> Result<Control> {
    let dynamics = square_matrix(args, "dynamics", stream)?;
    let states = dynamics.nrows();
    let input = args.vector_of("input", states, "states", stream)?;
    let initial = args.vector_of("initial", states, "states", stream)?;
    let quadratic = args.optional("quadratic", |args, name| square_matrix(args, name, stream))?;
    let quadratic = quadratic.unwrap_or_else(|| Array2::zeros((states, states)));
    if quadratic.nrows() != states {
        let rows = counted(quadratic.nrows(), "row");
        return Err(args.error("quadratic", format!("`quadratic` has {rows}, but there are {states} states")));
    }
    let linear = args.optional("linear", |args, name| args.vector_of(name, states, "states", stream))?;
    Ok(Control {
        cells: Mesh { interval: [0.0, args.number("horizon")?], nodes: args.count("cells")? },
        dynamics,
        input,
        initial,
        quadratic: (&quadratic + &quadratic.t()) / 2.0,
        linear: linear.unwrap_or_else(|| vec![0.0; states]),
    })
}

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let control = Arc::new(read(args, stream)?);
    let cells = control.cells.nodes;
    let [mut for_gradient, mut for_objective] = [(); 2].map(|()| Sweeps::new(&control));
    let mut problem = Problem::new(vec![0.0; cells], move |p, out| for_gradient.gradient(p, out))
        .with_objective(move |p| for_objective.objective(p))
        .on(prox::build(&args.call("g"), cells, stream)?);
    problem.is_affine = true;
    problem.lipschitz = lipschitz(&control)?;
    if !args.has("quadratic") && !args.has("linear") {
        problem.presentation.warnings.push("without `quadratic` or `linear`, every control costs 0".to_owned());
    }
    problem.presentation.control = Some(control);
    Ok(problem)
}

/// The norm of the Hessian, unless that is 0.
fn lipschitz(control: &Control) -> Result<Option<Constant>> {
    let zeros = vec![0.0; control.initial.len()];
    let sweeps = Sweeps::new(&Arc::new(Control { initial: zeros.clone(), linear: zeros, ..control.clone() }));
    let hessian: LinearMap = Box::new(Hessian(sweeps));
    let is_zero = operator::is_zero(&hessian)?;
    Ok((!is_zero).then(|| Constant::computed(move || operator::spectral_norm(&hessian))))
}

impl Control {
    pub fn states(&self) -> usize {
        self.initial.len()
    }

    /// How many cells a sweep takes between two looks at whether it is to stop. That is about a million products.
    fn stretch(&self) -> usize {
        ((1 << 20) / self.dynamics.len().max(1)).max(1)
    }

    /// Calls `visit` with the state at time 0, and then with that after each cell.
    pub fn follow(self: &Arc<Self>, p: &[f64], visit: impl FnMut(&[f64])) -> Result<(), Halt> {
        Sweeps::new(self).forward(p, visit)
    }
}

/// One run's room for the two sweeps.
#[derive(Clone)]
struct Sweeps {
    control: Arc<Control>,
    /// The state on the way forward, and the adjoint state on the way back.
    state: Vec<f64>,
    change: Vec<f64>,
}

/// States are few, so a plain loop is quicker than a kernel for long vectors.
fn inner<'a>(a: impl IntoIterator<Item = &'a f64>, b: &[f64]) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Sweeps {
    fn new(control: &Arc<Control>) -> Self {
        Self { control: Arc::clone(control), state: control.initial.clone(), change: control.initial.clone() }
    }

    /// Leaves the last state in `state`.
    fn forward(&mut self, p: &[f64], mut visit: impl FnMut(&[f64])) -> Result<(), Halt> {
        let Self { control, state, change } = self;
        let width = control.cells.width();
        state.copy_from_slice(&control.initial);
        visit(state);
        for stretch in p.chunks(control.stretch()) {
            interrupt::check()?;
            for p in stretch {
                for ((change, row), input) in change.iter_mut().zip(control.dynamics.rows()).zip(&control.input) {
                    *change = inner(row, state) + input * p;
                }
                state.iter_mut().zip(&*change).for_each(|(state, change)| *state += width * change);
                visit(state);
            }
        }
        Ok(())
    }

    /// Φ/h
    fn objective(&mut self, p: &[f64]) -> Result<f64, Halt> {
        self.forward(p, |_| ())?;
        let Self { control, state, change } = self;
        for ((change, row), linear) in change.iter_mut().zip(control.quadratic.rows()).zip(&control.linear) {
            *change = 0.5 * inner(row, state) + linear;
        }
        Ok(linalg::dot(change, state) / control.cells.width())
    }

    /// The adjoint state begins as Φ's gradient at the last state, and goes back by λ ← λ + hAᵀλ. Then Fᵢ = ⟨b, λ⟩.
    fn gradient(&mut self, p: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.forward(p, |_| ())?;
        let Self { control, state: adjoint, change } = self;
        let width = control.cells.width();
        for ((change, row), linear) in change.iter_mut().zip(control.quadratic.rows()).zip(&control.linear) {
            *change = inner(row, adjoint) + linear;
        }
        adjoint.copy_from_slice(change);
        for stretch in out.rchunks_mut(control.stretch()) {
            interrupt::check()?;
            for out in stretch.iter_mut().rev() {
                *out = inner(&control.input, adjoint);
                change
                    .iter_mut()
                    .zip(control.dynamics.columns())
                    .for_each(|(change, column)| *change = inner(column, adjoint));
                adjoint.iter_mut().zip(&*change).for_each(|(adjoint, change)| *adjoint += width * change);
            }
        }
        Ok(())
    }
}

/// The gradient of a system that starts at 0 and has no linear cost. That is a linear map of the control.
#[derive(Clone)]
struct Hessian(Sweeps);

impl Linear for Hessian {
    fn shape(&self) -> (usize, usize) {
        (self.0.control.cells.nodes, self.0.control.cells.nodes)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.0.gradient(x, out)
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.apply(y, out)
    }
}
