description: PyLops' own benchmark of deblending solvers, whose best scores 22.25 dB, with its one set of firing times (extra peers).
set:
  data: mobil
  data.samples: 960
  scenario: pylops_benchmark
grid:
  method: [pseudo, pylops, pylops_pocs, wiener]
score_every: 0
figures:
  - {kind: pareto}
  - {kind: frequency}
