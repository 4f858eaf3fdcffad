-- GRADS, as a start for your own method.
rule = "x̄ ← ((φ−1)x + x̄)/φ\nx^{+} = P_{λ}(x̄ − λF(x))"
parameters = {
  { "mu", symbol = "μ", default = "0.45*phi", min = 0.05, max = 1, below = "phi/2" },
  { "lambda0", symbol = "λ₀", default = 1, min = 1e-4, max = 10 },
}

function start(x1, x0)
  lambda, average, x_old, F_old = lambda0, x1, x0, F(x0)
end

function step(x, n)
  local Fx = F(x)
  lambda = min(lambda, mu * ratio(norm(x - x_old), norm(Fx - F_old)))
  average = ((phi - 1) * x + average) / phi
  x_old, F_old = x, Fx
  -- The next iterate, the step size, and the auxiliary point of D_n.
  return prox(average - lambda * Fx, lambda), lambda, average
end
