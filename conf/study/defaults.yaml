# docs/leaderboards.md has the command that searches for better defaults.
description: The seven real gathers and a synthetic one, on which the defaults are chosen.
set:
  scenario: continuous
  scenario.ratio: 2
  data.receivers: 1
grid:
  data: [mobil, viking, obs, gulf_shot, land_shot, cube, dome, layered]
  method: [wiener, irr, fk, fx_decon, adaptive_ssa, rqrd, omp, curvelet, pylops_pocs]
seeds: 5
score_every: 0
pictures: 0
