description: Every method with its defaults, on shared realisations of six ways to shoot one line.
set:
  data: layered
  data.shots: 64
  data.samples: 500
  # Two receivers keep the trials short. The dithered case has a whole line, which some methods need.
  data.receivers: 2
grid:
  case:
    ratio 2: {scenario: continuous, scenario.ratio: 2}
    ratio 4: {scenario: continuous, scenario.ratio: 4}
    30% missing: {scenario: continuous, scenario.ratio: 2, scenario.missing: 0.3}
    noise 15 dB: {scenario: continuous, scenario.ratio: 2, scenario.noise_db: 15}
    independent: {scenario: independent, scenario.time_scale: 0.4}
    dithered: {scenario: dithered, data.shots: 32, data.samples: 240, data.receivers: null}
  method: [pseudo, irr, irr_paper, fk, fx_decon, rqrd, adaptive_ssa, omp, curvelet, spglr, nmo_median, wiener, pylops, pylops_pocs]
seeds: 5
score_every: 5
pictures: 2
figures:
  - {kind: pareto}
  - {kind: clock}
  - {kind: frequency}
  - {kind: line, x: ratio_asked, cases: [ratio 2, ratio 4]}
