description: How wide should the dither be? Mean quality over its width and the survey-time ratio, on seven real gathers.
set:
  scenario: continuous
  method: wiener
grid:
  data: [mobil, viking, obs, gulf_shot, land_shot, cube, dome]
  scenario.ratio: [1.5, 2, 3, 4, 6]
  # The largest move of a shot either way, in firing intervals. Past 0.5, neighbouring shots may swap their order.
  scenario.jitter: [0.05, 0.1, 0.25, 0.5, 1, 2]
seeds: 5
score_every: 0
pictures: 0
figures:
  - {kind: loss_map, x: scenario.ratio, y: scenario.jitter}
