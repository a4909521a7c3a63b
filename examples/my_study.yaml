# deblend-bench run study=my_study.yaml
description: A method of my own against rank reduction, as the shooting gets faster.
set:
  data: layered
  data.receivers: 2
grid:
  method: [running_median.py, irr]
  scenario.ratio: [1.5, 2, 3]
seeds: 3
figures:
  - {kind: line, x: scenario.ratio}
