description: Every method that applies to one receiver, with its defaults, on seven real gathers at ratios 2 and 4.
set:
  scenario: continuous
grid:
  data: [mobil, viking, obs, gulf_shot, land_shot, cube, dome]
  scenario.ratio: [2, 4]
  method: [pseudo, irr, irr_paper, fk, fx_decon, rqrd, adaptive_ssa, omp, curvelet, wiener, pylops, pylops_pocs]
seeds: 5
score_every: 0
pictures: 1
figures:
  - {kind: ranking}
