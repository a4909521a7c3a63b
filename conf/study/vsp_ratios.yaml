description: How fast the rQRd paper's 205 × 205 grid can be shot, with the published method and with a rising rank.
set:
  data: vsp_paper
  scenario: continuous
  scenario.timing: delays
  method: rqrd_paper
grid:
  scenario.ratio: [2, 4, 5, 6]
  contender:
    rqrd_paper: {method.reducer: rqr}
    rqrd_paper, rising rank:
      method.reducer: subspace
      method.first_rank: 1
      method.rank: 22
      method.step_rule: fold
      method.band_db: 30
      method.iterations: 160
score_every: 0
pictures: 1
figures:
  - {kind: line, x: scenario.ratio}
