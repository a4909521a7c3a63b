description: Timing errors, slips, spikes and swell on the real gathers at ratio 2, with and without repairs.
set:
  scenario: continuous
  scenario.ratio: 2
grid:
  data: [mobil, viking, obs, gulf_shot, land_shot, cube, dome]
  case:
    perfect: {}
    2 ms timing error: {scenario.timing_error: 0.002}
    4 ms timing error: {scenario.timing_error: 0.004}
    1 slip: {scenario.slips: 1}
    3 slips: {scenario.slips: 3}
    5 spikes: {scenario.spikes: 5}
    20 spikes: {scenario.spikes: 20}
    swell 15 dB: {scenario.swell_db: 15}
    swell 5 dB: {scenario.swell_db: 5}
  method: [wiener, irr, fk, rqrd, adaptive_ssa, fx_decon, omp, curvelet]
  contender:
    plain: {}
    remedied: {repair.retime: true, repair.despike: true, repair.deswell: true}
seeds: 2
score_every: 0
pictures: 0
figures:
  - {kind: conditions}
