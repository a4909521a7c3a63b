# A track of the benchmark. It never changes: bench/benchmark/shipped/lines_recordings.csv pins every recording.
description: Four real lines of shots by receivers, without their smooth decay with offset.
set:
  method: wiener
  threads: 1
  data.offset_gain: true
grid:
  data: [geostack, locci, gan, nz_obs]
  shooting:
    ratio 2: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5}
    ratio 4: {scenario: continuous, scenario.ratio: 4, scenario.timing: jitter, scenario.jitter: 0.5}
    two vessels: {scenario: independent, scenario.intervals: [6, 6], scenario.jitters: [2, 2], scenario.ratio: 2}
seeds: 1
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
