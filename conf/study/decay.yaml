description: How random delays slow the decay of singular values and curvelet coefficients, against periodic firing.
set:
  data: over_under
  scenario: dithered
  method: pseudo
grid:
  case:
    periodic: {scenario.max_delay: 0}
    random: {scenario.max_delay: 1}
figures:
  - {kind: decay, hertz: [5, 20]}
