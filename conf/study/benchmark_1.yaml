# Version 1 of the benchmark. It never changes: bench/benchmark/shipped/raw_recordings.csv pins every recording.
description: The recordings of deblend-bench score, which are twenty real test gathers, each shot in four ways and three times.
set:
  method: wiener
  threads: 1
grid:
  data: [yilmaz_01, yilmaz_02, yilmaz_05, yilmaz_12, yilmaz_13, yilmaz_14, yilmaz_15, yilmaz_17, yilmaz_18, yilmaz_20,
    yilmaz_27, yilmaz_30, yilmaz_31, yilmaz_35, yilmaz_39, penobscot, volve, npra, forge_das, carbonell]
  shooting:
    ratio 2: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5}
    ratio 4: {scenario: continuous, scenario.ratio: 4, scenario.timing: jitter, scenario.jitter: 0.5}
    missing: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5, scenario.missing: 0.3, scenario.gap: 1}
    dithered: {scenario: dithered, scenario.min_delay: 0, scenario.max_delay: 1, scenario.delayed: both}
seeds: 3
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
