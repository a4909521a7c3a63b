description: Each method's highest survey-time ratio, at 20 dB on a 64 × 64 grid of shots and at 15 dB on the real gathers. Run it with frontier.
set:
  scenario: continuous
grid:
  case:
    # The data and delays of study=phase_map.
    64 × 64 grid: {data: vsp, data.dt: 0.008, data.samples: 128, scenario.timing: delays}
    mobil: {data: mobil}
    viking: {data: viking}
    obs: {data: obs}
    gulf_shot: {data: gulf_shot}
    land_shot: {data: land_shot}
    cube: {data: cube}
    dome: {data: dome}
  method: [wiener, irr, fk, rqrd, adaptive_ssa, fx_decon, omp, curvelet, pylops_pocs]
seeds: 5
threshold: 15
figures:
  - kind: limits
    options: {between: [1, 40], precision: 0.2, thresholds: {64 × 64 grid: 20}}
