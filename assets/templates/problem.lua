-- A chain of springs that stiffen, as a start for your own problem.
parameters = {
  { "stiffness", default = 1, min = 0, max = 10 },
}

function F(x)
  return 3 * x - shift(x, -1) - shift(x, 1) + stiffness * x ^ 3 - 1
end

-- Optional: a function whose gradient is F.
function f(x)
  return 1.5 * dot(x, x) - dot(x, shift(x, 1)) + stiffness * sum(x ^ 4) / 4 - sum(x)
end
