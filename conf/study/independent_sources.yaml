description: Two independent vessels, with equal and unequal strengths, noise, and regular and irregular positions.
set:
  data: layered
  data.shots: 96
  data.receivers: 2
  scenario: independent
  # The paper fires every 5 s and 7 ± 2 s into records of about 5 s; these records last 2 s.
  scenario.time_scale: 0.4
  # As in the paper, only `omp` knows where the shots lie.
  repair.stations: false
grid:
  case:
    equal: {}
    unequal: {scenario.strengths_db: [0, -10]}
    equal, noisy: {scenario.noise_db: 20}
    unequal, noisy: {scenario.strengths_db: [0, -10], scenario.noise_db: 20}
    equal, irregular: {data.irregularity: 0.5}
    unequal, irregular: {data.irregularity: 0.5, scenario.strengths_db: [0, -10]}
    equal, irregular, noisy: {data.irregularity: 0.5, scenario.noise_db: 20}
    unequal, irregular, noisy: {data.irregularity: 0.5, scenario.strengths_db: [0, -10], scenario.noise_db: 20}
  method: [pseudo, irr, fk, wiener, adaptive_ssa, omp, omp_paper]
seeds: 5
