description: rQRd in its paper's regime, which is data of low rank (K = 2) on 205 × 205 shots, and many iterations.
set:
  data: vsp_paper
  data.planes: 2
  data.dt: 0.008
  data.samples: 64
  scenario: continuous
  scenario.timing: delays
  scenario.ratio: 10
  method: rqrd_paper
  method.iterations: 480
  # The paper gives no step. This one fits the record exactly; longer ones stall at high ratios.
  method.step: 1.0
  method.step_rule: fold
grid:
  method.rank: [3, 4, 6, 8, 10]
score_every: 40
pictures: 0
figures:
  - {kind: line, x: method.rank}
