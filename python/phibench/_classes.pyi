# Written by `python -m phibench._stubs`.
# fmt: off
# ruff: noqa
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._declared import BuiltInPenalty, BuiltInProblem, Declared, Method
from ._types import Formula as _Number, MatrixLike, Path, PenaltyLike, VectorLike

__all__ = ['AcceleratedReflectedGradient', 'AdaPgm', 'AdaptiveProximalGradient', 'Admm', 'Affine', 'Agraal', 'AlternatingInertialContraction', 'AlternatingInertialSubgradient', 'AnchoredExtragradient', 'AndersonExtragradient', 'AndersonForwardBackward', 'Anisotropic', 'ArctanTridiagonal', 'ArmijoMannContraction', 'ArmijoMannTseng', 'ArmijoProximalGradient', 'ArmijoViscosityContraction', 'ArmijoViscositySubgradient', 'Ball', 'BilevelContraction', 'Blocks', 'Box', 'ChambollePock', 'Composite', 'CondatVu', 'ConditionNumber', 'Conjugate', 'Constant', 'Control', 'DavisYin', 'Difference', 'DoubleInertialTseng', 'Drawn', 'Drop', 'Egraal', 'ElasticNet', 'Entries', 'ExponentialBudget', 'ExponentialChain', 'ExtraAnchoredGradient', 'Extragradient', 'ExtragradientPlus', 'FastExtragradient', 'FastOptimistic', 'File', 'Fista', 'FistaBacktracking', 'Formula', 'ForwardBackward', 'ForwardBackwardLinesearch', 'ForwardReflectedBackward', 'Free', 'FunctionSpace', 'Gaussian', 'GaussianValley', 'Geometric', 'GoldenContraction', 'GoldenPrimalDual', 'GoldenPrimalDualLinesearch', 'Graal', 'Gradient', 'Grads', 'GroupL1', 'Haar', 'HalfForward', 'Halfspace', 'HalpernSubgradient', 'HarkerPang', 'HpHard', 'Huber', 'Hyperplanes', 'Identity', 'Images', 'InertialMannContraction', 'InertialMannSubgradient', 'InertialMannTseng', 'InertialTseng', 'InertialViscosityContraction', 'InertialViscositySubgradient', 'InertialViscositySubgradientContraction', 'InertialViscosityTseng', 'Isotropic', 'KojimaShindo', 'L1', 'L1Ball', 'L2', 'LInf', 'Lasso', 'Logarithmic', 'Logistic', 'MannTseng', 'MatrixGame', 'Mean', 'MirrorProx', 'Motion', 'NashCournot', 'Network', 'Normal', 'Nuclear', 'NuclearBall', 'OptimalControl', 'Orthant', 'Panoc', 'Pd3o', 'Pegm1', 'Pegm2', 'Pegm3', 'Phantom', 'Pogm', 'Point', 'PolyhedralAffine', 'Polyhedron', 'Popov', 'PopovSubgradient', 'PrimalDualLinesearch', 'ProjectionContraction', 'QuarticChain', 'Random', 'RandomAffine', 'ReflectedGradient', 'RelaxedInertialTseng', 'Restoration', 'Rule', 'ScaledAffine', 'ScriptMethod', 'ScriptProblem', 'ShadowDouglasRachford', 'Shifted', 'Signal', 'Signs', 'Simplex', 'Sparsa', 'SparseRecovery', 'Spectrum', 'SplitFeasibility', 'Squared', 'Stack', 'Steps', 'SubgradientExtragradient', 'Sun', 'Text', 'TotalVariation', 'Traffic', 'Tseng', 'TsengLinesearch', 'Uniform', 'ViscosityTseng', 'Volterra', 'Zero']

class AcceleratedReflectedGradient(Method):
    """Reflected gradient, pulled towards the start."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class AdaPgm(Method):
    """The adaptive proximal gradient method (adaPGM), with D = λ(λ‖ΔF‖² − ⟨ΔF, Δx⟩)/‖Δx‖²."""
    def __init__(self, *, lambda0: _Number | None = None, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class AdaptiveProximalGradient(Method):
    """The proximal gradient method with a step from the local curvature ℓ = ‖ΔF‖/‖Δx‖; the first is halved until λℓ ≤ 2."""
    def __init__(self, *, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class Admm(Method):
    """The alternating direction method of multipliers; a solve counts as a value of F, and the factoring is only timed."""
    def __init__(self, *, penalty: _Number = 1, average: bool | None = None) -> None: ...

class Affine(BuiltInProblem):
    """Your own matrix and offset; L = ‖M‖, start 1."""
    def __init__(self, matrix: MatrixLike, offset: VectorLike, *, g: PenaltyLike | None = None, minimise: bool | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Agraal(Method):
    """The adaptive golden ratio algorithm (aGRAAL): Egraal, with its first step from the slope of F at the start."""
    def __init__(self, *, ratio: _Number = 1.5, lambda_max: _Number = 1000000.0, probe: _Number = 1e-09, average: bool | None = None) -> None: ...

class AlternatingInertialContraction(Method):
    """Projection and contraction with inertia in every other iteration; λ ← min{μ‖v − ū‖/‖F(v) − F(ū)‖, λ}."""
    def __init__(self, *, theta: _Number | None = None, gamma: _Number = 1.5, mu: _Number = 0.6, lambda1: _Number = 0.05, average: bool | None = None) -> None: ...

class AlternatingInertialSubgradient(Method):
    """Subgradient extragradient with inertia in every other iteration and a step that adapts."""
    def __init__(self, *, theta: _Number = 0.18, mu: _Number = 0.6, lambda1: _Number = 0.05, average: bool | None = None) -> None: ...

class AnchoredExtragradient(Method):
    """Extragradient, pulled towards the start."""
    def __init__(self, step: _Number, *, anchor: _Number = '1/(n+1)', keep: _Number = 0, average: bool | None = None) -> None: ...

class AndersonExtragradient(Method):
    """The extragradient map T with guarded Anderson acceleration; c mixes the last T(y) − y to the least norm."""
    def __init__(self, *, step: _Number = '0.9/L', memory: _Number = 10, average: bool | None = None) -> None: ...

class AndersonForwardBackward(Method):
    """The proximal gradient method with guarded Anderson acceleration; c mixes the last r = u − y to the least norm."""
    def __init__(self, *, step: _Number = '1/L', memory: _Number = 5, average: bool | None = None) -> None: ...

class Anisotropic(Declared):
    """Total variation, with the ℓ₁ norm of the gradient."""
    def __init__(self, weight: _Number) -> None: ...

class ArctanTridiagonal(BuiltInProblem):
    """Strongly monotone on x ≥ 0; L < 5, start 0."""
    def __init__(self, size: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ArmijoMannContraction(Method):
    """Projection and contraction with Armijo's search, and then Mann's step."""
    def __init__(self, *, mu: _Number = 0.5, delta: _Number = 1, ell: _Number = 0.5, gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class ArmijoMannTseng(Method):
    """Tseng's step with Armijo's search, and then Mann's."""
    def __init__(self, *, mu: _Number = 0.5, delta: _Number = 1, ell: _Number = 0.5, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class ArmijoProximalGradient(Method):
    """The proximal gradient method with a step that grows, and shrinks until f lies below its quadratic model."""
    def __init__(self, *, lambda0: _Number = 1, grow: _Number = 1.2, beta: _Number = 0.5, average: bool | None = None) -> None: ...

class ArmijoViscosityContraction(Method):
    """Projection and contraction with Armijo's search, and then a viscosity step."""
    def __init__(self, *, mu: _Number = 0.5, delta: _Number = 1, ell: _Number = 0.5, gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class ArmijoViscositySubgradient(Method):
    """The subgradient extragradient step with Armijo's search, and then a viscosity step."""
    def __init__(self, *, mu: _Number = 0.5, delta: _Number = 1, ell: _Number = 0.5, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class Ball(BuiltInPenalty):
    """‖x − centre‖ ≤ radius."""
    def __init__(self, radius: _Number, centre: VectorLike | None = None) -> None: ...

class BilevelContraction(Method):
    """Projection and contraction with capped inertia, and then a step along the upper operator."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, xi: _Number = '1/(n+1)^1.1', gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', kappa: _Number = 1, average: bool | None = None) -> None: ...

class Blocks(BuiltInPenalty):
    """A set or penalty for each consecutive part of x."""
    def __init__(self, blocks: Iterable[Any]) -> None: ...

class Box(BuiltInPenalty):
    """low ≤ x ≤ high in every component."""
    def __init__(self, low: VectorLike, high: VectorLike) -> None: ...

class ChambollePock(Method):
    """The primal–dual hybrid gradient method (PDHG); left out, τ = σ = 0.99/‖K‖, and one left out makes τσ‖K‖² 0.98."""
    def __init__(self, *, tau: _Number | None = None, sigma: _Number | None = None, convexity: _Number | None = None, average: bool | None = None) -> None: ...

class Composite(BuiltInProblem):
    """A penalty on a linear map of x; the unknown is (x, y), L = L_f + ‖K‖, start 0; a set h is left out of J."""
    def __init__(self, operator: MatrixLike, h: PenaltyLike, *, g: PenaltyLike | None = None, fit: tuple[Any, Any] | str | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class CondatVu(Method):
    """Chambolle and Pock's with a gradient step on f; left out, σ = 1/‖K‖ and τ = 0.99/(L_f/2 + σ‖K‖²)."""
    def __init__(self, *, tau: _Number | None = None, sigma: _Number | None = None, average: bool | None = None) -> None: ...

class ConditionNumber(BuiltInProblem):
    """The condition number of diag(a, b) on the box [0, 1]; not smooth, J* = 1, start 0."""
    def __init__(self, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Conjugate(BuiltInPenalty):
    """The convex conjugate of g; where its value is not known, J is empty."""
    def __init__(self, g: PenaltyLike) -> None: ...

class Constant(Declared):
    """The same in every component."""
    def __init__(self, value: _Number) -> None: ...

class Control(Declared):
    """Of `OptimalControl`: the first and the last control against t, and the states."""
    def __init__(self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None, x_limits: Iterable[Any] | None = None, y_limits: Iterable[Any] | None = None, x_scale: str | None = None, y_scale: str | None = None, legend: str | None = None, leaders: _Number | None = None) -> None: ...

class DavisYin(Method):
    """Three-operator splitting for f + g + h, which without f is Douglas–Rachford splitting."""
    def __init__(self, step: _Number, *, relax: _Number = 1, average: bool | None = None) -> None: ...

class Difference(Declared):
    """The size − 1 differences of neighbours, x[i+1] − x[i]."""
    def __init__(self, size: _Number) -> None: ...

class DoubleInertialTseng(Method):
    """Tseng's method with double inertia, a growing step size and relaxation."""
    def __init__(self, *, a: _Number = '1-10^(-n)', b: _Number = '0.1-1/(1000+n)', rho: _Number = '0.45-1/(1000+n)', mu: _Number = 0.9, nu: _Number = '1/n^2', xi: _Number = '1/n^2', lambda1: _Number = 0.1, average: bool | None = None) -> None: ...

class Drawn(Declared):
    """Drawn at random, row by row."""
    def __init__(self, rows: _Number, columns: _Number, law: Uniform | Normal | Signs | str) -> None: ...

class Drop(Declared):
    """Leave out each row that lacks a value."""
    def __init__(self) -> None: ...

class Egraal(Method):
    """The explicit golden ratio algorithm, whose step can grow by ρ = 1/r + 1/r²; θ = rλ/λ⁻."""
    def __init__(self, *, ratio: _Number = 1.5, lambda0: _Number = 1, lambda_max: _Number = 1000000.0, average: bool | None = None) -> None: ...

class ElasticNet(BuiltInPenalty):
    """The penalty l1·‖x‖₁ + (l2/2)‖x‖²."""
    def __init__(self, l1: _Number, l2: _Number) -> None: ...

class Entries(Declared):
    """Given by a formula."""
    def __init__(self, rows: _Number, columns: _Number, formula: _Number) -> None: ...

class ExponentialBudget(BuiltInProblem):
    """The saddle point (x, y) of a Lagrangian; c ~ U(0, 10), α, β ~ U(0, 1), no L, start x = 10, y = 0."""
    def __init__(self, size: _Number, g: PenaltyLike, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ExponentialChain(BuiltInProblem):
    """The saddle point (x, y) of a Lagrangian; c ~ U(0, 10), no L, start x = 10, y = 0."""
    def __init__(self, size: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ExtraAnchoredGradient(Method):
    """Extragradient from a point pulled towards the start (EAG)."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class Extragradient(Method):
    """The extragradient method (EGM)."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class ExtragradientPlus(Method):
    """Extragradient whose second step is a share of the first (EG+)."""
    def __init__(self, step: _Number, *, alpha: _Number = 0.5, average: bool | None = None) -> None: ...

class FastExtragradient(Method):
    """Extragradient with an anchor and the longest step (FEG); c is what the last prox took off, over λ."""
    def __init__(self, step: _Number, *, rho: _Number = 0, average: bool | None = None) -> None: ...

class FastOptimistic(Method):
    """Fast optimistic gradient descent ascent (fOGDA); s = λ(2n + α)/(n + α)."""
    def __init__(self, step: _Number, *, alpha: _Number = 3, average: bool | None = None) -> None: ...

class File(Declared):
    """Read from a file; what is not said here is guessed, and named in a notice."""
    def __init__(self, path: Path, variable: str | None = None, header: _Number | None = None, first_line: _Number | None = None, index: bool | None = None, comments: bool | None = None, transpose: bool | None = None, one_hot: bool | None = None, missing: Drop | Mean | Zero | str | None = None, totals: bool | None = None) -> None: ...

class Fista(Method):
    """The accelerated proximal gradient method."""
    def __init__(self, *, step: _Number = '1/L', restart: bool = False, average: bool | None = None) -> None: ...

class FistaBacktracking(Method):
    """FISTA with a step that shrinks until f lies below its quadratic model."""
    def __init__(self, *, lambda0: _Number = 1, beta: _Number = 0.7, restart: bool = False, average: bool | None = None) -> None: ...

class Formula(BuiltInProblem):
    """Your own F, typed in x[…], i, size, norm(x) and sum(j, …); an index out of range reads 0; start 1."""
    def __init__(self, size: _Number, operator: str | Iterable[str], *, g: PenaltyLike | None = None, objective: _Number | None = None, lipschitz: _Number | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ForwardBackward(Method):
    """The proximal gradient method; on `SplitFeasibility` it is Byrne's CQ method."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class ForwardBackwardLinesearch(Method):
    """The proximal gradient method with a linesearch (FB)."""
    def __init__(self, *, lambda0: _Number = 1, delta: _Number = 1.5, beta: _Number = 0.7, theta: _Number = 0.49, average: bool | None = None) -> None: ...

class ForwardReflectedBackward(Method):
    """The forward-reflected-backward, or optimistic gradient, method."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class Free(BuiltInPenalty):
    """No constraint and no penalty."""
    def __init__(self) -> None: ...

class FunctionSpace(BuiltInProblem):
    """Your own F on L², typed in t, x, norm(…), integral(…) and cumulative(…); its vectors are formulas in t; start 1."""
    def __init__(self, operator: _Number, *, interval: Iterable[Any] = [0, 1], nodes: _Number = 1000, g: PenaltyLike | None = None, lipschitz: _Number | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Gaussian(Declared):
    """A Gaussian on a square, scaled to sum to 1."""
    def __init__(self, size: _Number, deviation: _Number) -> None: ...

class GaussianValley(BuiltInProblem):
    """Two variables on the box [−2, 2]; L = 2, solution 0, start 1."""
    def __init__(self, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Geometric(BuiltInProblem):
    """A random geometric programme with an ℓ₁ term; no L, start 0."""
    def __init__(self, size: _Number, terms: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class GoldenContraction(Method):
    """Projection and contraction from a golden ratio average; λ ← min{μ‖v − ū‖/‖F(v) − F(ū)‖, ξλ + τ}."""
    def __init__(self, *, psi: _Number = 'phi', gamma: _Number = 1.5, mu: _Number = 0.6, lambda1: _Number = 0.05, xi: _Number = '1+1/n^2', tau: _Number = '1/n^2', alternate: bool = False, average: bool | None = None) -> None: ...

class GoldenPrimalDual(Method):
    """The golden ratio primal–dual algorithm (GRPDA); left out, τ = σ = 0.99√ψ/‖K‖."""
    def __init__(self, *, tau: _Number | None = None, sigma: _Number | None = None, psi: _Number = 1.618, average: bool | None = None) -> None: ...

class GoldenPrimalDualLinesearch(Method):
    """The golden ratio primal–dual algorithm with a linesearch (GRPDA-L), from τ⁺ = τ(1 + ψ)/ψ²."""
    def __init__(self, *, tau0: _Number | None = None, psi: _Number = 1.5, beta: _Number = 1, mu: _Number = 0.7, delta: _Number = 0.99, average: bool | None = None) -> None: ...

class Graal(Method):
    """The golden ratio algorithm, with constant or diminishing steps such as "1/n^0.5"."""
    def __init__(self, step: _Number, *, ratio: _Number = 'phi', average: bool | None = None) -> None: ...

class Gradient(Declared):
    """For each pixel, row by row, the one below less it and the one to the right less it; 0 at the far edges."""
    def __init__(self, rows: _Number, columns: _Number) -> None: ...

class Grads(Method):
    """The golden ratio algorithm with a step that adapts downwards."""
    def __init__(self, *, mu: _Number = '0.45*phi', lambda0: _Number = 1, average: bool | None = None) -> None: ...

class GroupL1(BuiltInPenalty):
    """The penalty weight·Σ‖group‖, over groups of consecutive components."""
    def __init__(self, weight: _Number, size: _Number) -> None: ...

class Haar(Declared):
    """The ℓ₁ norm of the orthonormal Haar coefficients, which are then the unknown."""
    def __init__(self, weight: _Number, levels: _Number) -> None: ...

class HalfForward(Method):
    """Tseng's method whose correction leaves out ∇f."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class Halfspace(BuiltInPenalty):
    """⟨normal, x⟩ ≤ bound."""
    def __init__(self, normal: VectorLike, bound: _Number) -> None: ...

class HalpernSubgradient(Method):
    """Subgradient extragradient, pulled towards the start (HSEM)."""
    def __init__(self, step: _Number, *, anchor: _Number = '1/(n+1)', average: bool | None = None) -> None: ...

class HarkerPang(BuiltInProblem):
    """A random affine operator on the box [−4, 4]; start 1."""
    def __init__(self, size: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class HpHard(BuiltInProblem):
    """A random affine operator on the simplex of total m, which D may keep from being monotone; start 1."""
    def __init__(self, size: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Huber(BuiltInPenalty):
    """The sum of t²/2 where |t| ≤ delta, and else of delta·(|t| − delta/2)."""
    def __init__(self, delta: _Number) -> None: ...

class Hyperplanes(BuiltInPenalty):
    """Ax = b; rows may be repeated or dependent."""
    def __init__(self, matrix: MatrixLike, values: VectorLike) -> None: ...

class Identity(Declared):
    """x itself."""
    def __init__(self, size: _Number) -> None: ...

class Images(Declared):
    """The truth, the data, and each method's picture, where x has a `shape`."""
    def __init__(self, *, inset: tuple[Any, Any] | str | None = None, captions: Iterable[Any] | None = None, title: str | None = None, x_label: str | None = None, y_label: str | None = None, x_limits: Iterable[Any] | None = None, y_limits: Iterable[Any] | None = None, x_scale: str | None = None, y_scale: str | None = None, legend: str | None = None, leaders: _Number | None = None) -> None: ...

class InertialMannContraction(Method):
    """Projection and contraction with capped inertia and a growing step size, and then Mann's step."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, xi: _Number = '1/(n+1)^1.1', gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class InertialMannSubgradient(Method):
    """The subgradient extragradient step with capped inertia, and then Mann's."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class InertialMannTseng(Method):
    """Tseng's step with capped inertia, and then Mann's."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class InertialTseng(Method):
    """Tseng's method from an extrapolated point."""
    def __init__(self, step: _Number, *, theta: _Number = 0.23, eta: _Number | None = None, average: bool | None = None) -> None: ...

class InertialViscosityContraction(Method):
    """Projection and contraction with capped inertia and a growing step size, and then a viscosity step."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, xi: _Number = '1/(n+1)^1.1', gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class InertialViscositySubgradient(Method):
    """The subgradient extragradient step with capped inertia, and then a viscosity step from its result."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class InertialViscositySubgradientContraction(Method):
    """The subgradient extragradient step with the length of projection and contraction, capped inertia and viscosity."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, xi: _Number = '1/(n+1)^1.1', gamma: _Number = 1.5, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class InertialViscosityTseng(Method):
    """Tseng's step with capped inertia, and then a viscosity step."""
    def __init__(self, *, theta: _Number = 0.3, epsilon: _Number = '100/(n+1)^2', mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class Isotropic(Declared):
    """Total variation, with the length of each pixel's gradient."""
    def __init__(self, weight: _Number) -> None: ...

class KojimaShindo(BuiltInProblem):
    """Four variables, not monotone, with several solutions; no L, start 1."""
    def __init__(self, *, g: PenaltyLike | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class L1(BuiltInPenalty):
    """The penalty weight·‖x‖₁."""
    def __init__(self, weight: _Number) -> None: ...

class L1Ball(BuiltInPenalty):
    """‖x‖₁ ≤ radius."""
    def __init__(self, radius: _Number) -> None: ...

class L2(BuiltInPenalty):
    """The penalty weight·‖x‖."""
    def __init__(self, weight: _Number) -> None: ...

class LInf(BuiltInPenalty):
    """The penalty weight·‖x‖∞."""
    def __init__(self, weight: _Number) -> None: ...

class Lasso(BuiltInProblem):
    """Sparse least squares; affine, L = ‖A‖², start 0."""
    def __init__(self, data: Random | File | tuple[Any, Any] | Path, *, l1: _Number = 0.005, weight: _Number | None = None, l2: _Number | None = None, g: PenaltyLike | None = None, intercept: bool | None = None, standardise: bool | None = None, label: str | float | None = None, ignore: Iterable[Any] | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Logarithmic(Declared):
    """Values in equal ratios."""
    def __init__(self, first: _Number, last: _Number, count: _Number) -> None: ...

class Logistic(BuiltInProblem):
    """Sparse logistic regression; L = ‖A‖²/4, start 0."""
    def __init__(self, data: Random | File | tuple[Any, Any] | Path, *, l1: _Number = 0.005, weight: _Number | None = None, l2: _Number | None = None, g: PenaltyLike | None = None, intercept: bool | None = None, standardise: bool | None = None, label: str | float | None = None, ignore: Iterable[Any] | None = None, positive: str | float | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class MannTseng(Method):
    """Tseng's step with a falling step size, and then Mann's."""
    def __init__(self, *, mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', beta: _Number | None = None, average: bool | None = None) -> None: ...

class MatrixGame(BuiltInProblem):
    """A zero-sum game in mixed strategies (x, y); affine, its gap is the duality gap, start uniform."""
    def __init__(self, matrix: MatrixLike, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Mean(Declared):
    """The mean of a square."""
    def __init__(self, size: _Number) -> None: ...

class MirrorProx(Method):
    """Extragradient with entropy, where N scales each simplex to its total."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class Motion(Declared):
    """The mean along a line, with the weights of MATLAB's fspecial."""
    def __init__(self, length: _Number, angle: _Number) -> None: ...

class NashCournot(BuiltInProblem):
    """Firms choose outputs x ≥ 0; F is undefined for a negative output and at 0; no L, start 1."""
    def __init__(self, *, firms: _Number | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Network(Declared):
    """The links of `Traffic` by flow and delay, where it has `nodes`."""
    def __init__(self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None, x_limits: Iterable[Any] | None = None, y_limits: Iterable[Any] | None = None, x_scale: str | None = None, y_scale: str | None = None, legend: str | None = None, leaders: _Number | None = None) -> None: ...

class Normal(Declared):
    """Drawn from a normal distribution."""
    def __init__(self, mean: _Number, deviation: _Number) -> None: ...

class Nuclear(BuiltInPenalty):
    """The penalty weight·(the sum of the singular values)."""
    def __init__(self, weight: _Number, rows: _Number) -> None: ...

class NuclearBall(BuiltInPenalty):
    """The singular values sum to at most the radius."""
    def __init__(self, radius: _Number, rows: _Number) -> None: ...

class OptimalControl(BuiltInProblem):
    """The control p, with a value for each cell of width h, whose last state has the least Φ; f = Φ/h, start 0."""
    def __init__(self, dynamics: MatrixLike, input: VectorLike, horizon: _Number, initial: VectorLike, quadratic: MatrixLike | None = None, *, linear: VectorLike | None = None, cells: _Number = 100, g: PenaltyLike | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Orthant(BuiltInPenalty):
    """x ≥ 0."""
    def __init__(self) -> None: ...

class Panoc(Method):
    """The proximal averaged Newton-type method (PANOC), with T(x) = P_λ(x − λF(x)), the envelope E, and L-BFGS's H; it reports T(x)."""
    def __init__(self, *, step: _Number | None = None, memory: _Number = 5, search: bool | None = None, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class Pd3o(Method):
    """The primal–dual three-operator splitting; left out, τ = 1/L_f and σ = 0.99/(τ‖K‖²)."""
    def __init__(self, *, tau: _Number | None = None, sigma: _Number | None = None, average: bool | None = None) -> None: ...

class Pegm1(Method):
    """Extrapolated gradient, with the largest step that passes the test."""
    def __init__(self, *, tau_start: _Number | None = None, alpha: _Number = 0.41, sigma: _Number = 0.7, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class Pegm2(Method):
    """Extrapolated gradient for any g."""
    def __init__(self, *, tau0: _Number = 1.618, alpha: _Number = 0.41, sigma: _Number = 0.7, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class Pegm3(Method):
    """Extrapolated gradient for minimisation, with steps longer by G = 2 − 1/θ."""
    def __init__(self, *, theta: _Number = 2, alpha: _Number = 0.41, sigma: _Number = 0.7, probe: _Number = 1e-10, average: bool | None = None) -> None: ...

class Phantom(Declared):
    """Shepp and Logan's head, with Toft's contrast."""
    def __init__(self, size: _Number) -> None: ...

class Pogm(Method):
    """The proximal optimised gradient method (POGM), with FISTA's t, β = (t−1)/t⁺ and γ = t/t⁺."""
    def __init__(self, *, step: _Number = '1/L', restart: bool = True, average: bool | None = None) -> None: ...

class Point(Declared):
    """Written out."""
    def __init__(self, point: VectorLike) -> None: ...

class PolyhedralAffine(BuiltInProblem):
    """A random linear operator on a random polyhedron; every draw U(0, 1), solution 0, start 1."""
    def __init__(self, size: _Number, constraints: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Polyhedron(BuiltInPenalty):
    """Bx ≤ b; rows may be repeated or dependent."""
    def __init__(self, matrix: MatrixLike, bound: VectorLike) -> None: ...

class Popov(Method):
    """Extragradient with the last value of F for the first half-step."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class PopovSubgradient(Method):
    """Popov's method with a half-space H for the second projection (SEGM)."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class PrimalDualLinesearch(Method):
    """Chambolle and Pock's with a linesearch (PDAL), from τ⁺ = τ√(1 + θ), with θ = τ⁺/τ."""
    def __init__(self, *, tau0: _Number | None = None, beta: _Number = 1, mu: _Number = 0.7, delta: _Number = 0.99, average: bool | None = None) -> None: ...

class ProjectionContraction(Method):
    """The projection and contraction method."""
    def __init__(self, step: _Number, *, gamma: _Number = 1.5, average: bool | None = None) -> None: ...

class QuarticChain(BuiltInProblem):
    """The saddle point (x, y) of a Lagrangian; c ~ U(−10, 10), no L, start x = 10, y = 0."""
    def __init__(self, size: _Number, *, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Random(Declared):
    """A uniform on (−1, 1), and labels ±1 with equal chance."""
    def __init__(self, samples: _Number, features: _Number) -> None: ...

class RandomAffine(BuiltInProblem):
    """A random monotone matrix, with B, S, D and q drawn in that order; without q the solution is 0; start 1."""
    def __init__(self, size: _Number, *, square: Uniform | Normal | Signs | str | None = None, skew: Uniform | Normal | Signs | str | None = None, diagonal: Uniform | Normal | Signs | str | None = None, offset: Uniform | Normal | Signs | str | None = None, g: PenaltyLike | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ReflectedGradient(Method):
    """The projected reflected gradient method."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class RelaxedInertialTseng(Method):
    """Tseng's method with constant inertia, a falling step size and relaxation."""
    def __init__(self, *, theta: _Number = 0.04, rho: _Number = 1, mu: _Number = 0.9, lambda1: _Number = 1, average: bool | None = None) -> None: ...

class Restoration(BuiltInProblem):
    """The truth t from b = M(Ct + noise·e), for a blur C and a mask M; with total variation a `Composite`; start b."""
    def __init__(self, image: MatrixLike, prior: Isotropic | Anisotropic | Haar | L1 | str | None = None, *, blur: Mean | Gaussian | Motion | File | Drawn | Entries | MatrixLike | None = None, noise: _Number = 0.05, keep: _Number = 1, g: PenaltyLike | None = None, colour: bool | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Rule(Method):
    """A method as its paper prints it, in plain text or LaTeX; further fields set the rule's parameters."""
    def __init__(self, *, file: Path | None = None, code: str | None = None, **further: Any) -> None: ...

class ScaledAffine(BuiltInProblem):
    """Pseudomonotone but not monotone, on a random polyhedron; every draw U(0, 1), no L, start 1."""
    def __init__(self, size: _Number, *, constraints: _Number = 10, beta: _Number = 0.1, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class ScriptMethod(Method):
    """Your own method in Lua; further fields set the script's parameters."""
    def __init__(self, *, file: Path | None = None, code: str | None = None, **further: Any) -> None: ...

class ScriptProblem(BuiltInProblem):
    """Your own F, and perhaps f and the prox of g, in Lua; further fields set the script's parameters."""
    def __init__(self, size: _Number, *, file: Path | None = None, code: str | None = None, g: PenaltyLike | None = None, **further: Any) -> None: ...

class ShadowDouglasRachford(Method):
    """The shadow of Douglas–Rachford splitting, with one value of F in an iteration, and optional inertia."""
    def __init__(self, step: _Number, *, theta: _Number = 0, average: bool | None = None) -> None: ...

class Shifted(BuiltInPenalty):
    """g(x − centre)."""
    def __init__(self, g: PenaltyLike, centre: VectorLike) -> None: ...

class Signal(Declared):
    """The `truth`, and each method's x with its MSE; stems where the truth is sparse."""
    def __init__(self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None, x_limits: Iterable[Any] | None = None, y_limits: Iterable[Any] | None = None, x_scale: str | None = None, y_scale: str | None = None, legend: str | None = None, leaders: _Number | None = None) -> None: ...

class Signs(Declared):
    """−1 or 1, with equal chance."""
    def __init__(self) -> None: ...

class Simplex(BuiltInPenalty):
    """x ≥ 0 with Σx = total."""
    def __init__(self, total: _Number) -> None: ...

class Sparsa(Method):
    """The spectral proximal gradient method (SpaRSA)."""
    def __init__(self, *, lambda0: _Number = 1, memory: _Number = 5, sigma: _Number = 0.01, average: bool | None = None) -> None: ...

class SparseRecovery(BuiltInProblem):
    """A sparse truth t from b = At + noise·e, with A and e drawn from N(0, 1); affine, L = ‖A‖², start 0."""
    def __init__(self, samples: _Number, features: _Number, nonzeros: _Number, *, noise: _Number = 0.1, weight: _Number = 0.1, values: Uniform | Normal | Signs | str | None = None, orthonormal: bool = False, g: PenaltyLike | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Spectrum(BuiltInPenalty):
    """The symmetric matrices, row by row, with eigenvalues between low and high."""
    def __init__(self, low: _Number, high: _Number) -> None: ...

class SplitFeasibility(BuiltInProblem):
    """An x in g's set with Ax in the set `target`; ForwardBackward on it is the CQ method; L = ‖A‖², start 1."""
    def __init__(self, operator: MatrixLike, target: PenaltyLike, *, g: PenaltyLike | None = None, interval: Iterable[Any] | None = None, nodes: _Number | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Squared(BuiltInPenalty):
    """The penalty (weight/2)‖x‖²."""
    def __init__(self, weight: _Number) -> None: ...

class Stack(Declared):
    """Matrices or operators, one above the other."""
    def __init__(self, parts: Iterable[Any]) -> None: ...

class Steps(Declared):
    """Equal steps from the first value, as far as the last."""
    def __init__(self, first: _Number, last: _Number, step: _Number) -> None: ...

class SubgradientExtragradient(Method):
    """Extragradient whose second projection is onto the half-space H that supports the set at y."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class Sun(BuiltInProblem):
    """A nonlinear tridiagonal operator; no L, start 1."""
    def __init__(self, size: _Number, *, g: PenaltyLike | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Text(Declared):
    """Written out."""
    def __init__(self, text: str) -> None: ...

class TotalVariation(BuiltInPenalty):
    """The penalty weight·Σ|x[i+1] − x[i]|."""
    def __init__(self, weight: _Number) -> None: ...

class Traffic(BuiltInProblem):
    """Wardrop's equilibrium in the flows of paths, which set-up finds; F is their costs, and f is Beckmann's sum."""
    def __init__(self, network: Text | File | Path, trips: Text | File | Path, *, nodes: Text | File | Path | None = None, toll: _Number | None = None, distance: _Number | None = None, solution: VectorLike | None = None, truth: VectorLike | None = None, shape: VectorLike | None = None, upper: str | Iterable[str] | None = None, metrics: Mapping[str, Callable[[Any], Any]] | None = None) -> None: ...

class Tseng(Method):
    """The forward-backward-forward method (MEGM)."""
    def __init__(self, step: _Number, *, average: bool | None = None) -> None: ...

class TsengLinesearch(Method):
    """The forward-backward-forward method with a linesearch (FBF)."""
    def __init__(self, *, delta: _Number = 1.5, beta: _Number = 0.7, theta: _Number = 0.99, probe: _Number = 1e-10, project: bool | None = None, average: bool | None = None) -> None: ...

class Uniform(Declared):
    """Drawn evenly from an interval."""
    def __init__(self, low: _Number, high: _Number) -> None: ...

class ViscosityTseng(Method):
    """Tseng's step with a falling step size, and then a viscosity step."""
    def __init__(self, *, mu: _Number = 0.5, lambda1: _Number = 1, alpha: _Number = '1/(n+1)', c: _Number = 0.1, average: bool | None = None) -> None: ...

class Volterra(Declared):
    """The integral from the left end to t, in L²."""
    def __init__(self) -> None: ...

class Zero(Declared):
    """Fill in 0."""
    def __init__(self) -> None: ...
