# A track of the benchmark. It never changes: bench/benchmark/shipped/levelled_recordings.csv pins every recording.
description: The test gathers, and receiver gathers of the test lines, without their decay in time or across traces.
set:
  method: wiener
  threads: 1
grid:
  data: [yilmaz_01_levelled, yilmaz_02_levelled, yilmaz_05_levelled, yilmaz_12_levelled, yilmaz_13_levelled,
    yilmaz_14_levelled, yilmaz_15_levelled, yilmaz_17_levelled, yilmaz_18_levelled, yilmaz_20_levelled,
    yilmaz_27_levelled, yilmaz_30_levelled, yilmaz_31_levelled, yilmaz_35_levelled, yilmaz_39_levelled,
    penobscot_levelled, volve_levelled, npra_levelled, forge_das_levelled, carbonell_levelled,
    geostack_levelled, locci_levelled, gan_levelled, nz_obs_levelled]
  shooting:
    ratio 2: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5}
    ratio 4: {scenario: continuous, scenario.ratio: 4, scenario.timing: jitter, scenario.jitter: 0.5}
    missing: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5, scenario.missing: 0.3, scenario.gap: 1}
    dithered: {scenario: dithered, scenario.min_delay: 0, scenario.max_delay: 0.25, scenario.unit: records, scenario.delayed: both}
    noise: {scenario: continuous, scenario.ratio: 2, scenario.timing: jitter, scenario.jitter: 0.5, scenario.noise_db: 10, scenario.portable_noise: true}
seeds: 1
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
