# A track of the benchmark. It never changes: bench/benchmark/shipped/nodes_recordings.csv pins every recording.
description: Two independent vessels over ocean-bottom nodes on six modelled earths, after Shipilova and others (2020).
set:
  method: wiener
  threads: 1
  scenario: independent
  # The paper fires every 5 s and 7 ± 2 s into records of about 5 s; these records last 3.2 s.
  scenario.intervals: [5, 7]
  scenario.jitters: [0, 2]
  scenario.time_scale: 0.64
grid:
  data: [nodes_1, nodes_2, nodes_3, nodes_4, nodes_5, nodes_6]
  shooting:
    equal: {data.layout: on_station}
    unequal: {data.layout: off_station, scenario.strengths_db: [0, -10], scenario.noise_db: 20, scenario.portable_noise: true}
seeds: 1
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
