description: Every method with its defaults on a real gather, the Mobil one or your own (data=file data.path=…).
set:
  data: mobil
grid:
  case:
    ratio 2: {scenario: continuous, scenario.ratio: 2}
    ratio 4: {scenario: continuous, scenario.ratio: 4}
    30% missing: {scenario: continuous, scenario.ratio: 2, scenario.missing: 0.3}
    noise 15 dB: {scenario: continuous, scenario.ratio: 2, scenario.noise_db: 15}
    independent: {scenario: independent, scenario.time_scale: 0.8}
    dithered: {scenario: dithered}
  method: [pseudo, irr, irr_paper, fk, fx_decon, rqrd, adaptive_ssa, omp, curvelet, spglr, nmo_median, wiener, pylops, pylops_pocs]
seeds: 5
score_every: 5
pictures: 2
figures:
  - {kind: pareto}
  - {kind: clock}
  - {kind: frequency}
  - {kind: line, x: ratio_asked, cases: [ratio 2, ratio 4]}
