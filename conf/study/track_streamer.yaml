# A track of the benchmark. It never changes: bench/benchmark/shipped/streamer_recordings.csv pins every recording.
description: Two towed sources with delays of 0 to 1 s over six modelled earths, after Kumar, Wason and Herrmann (2015).
set:
  method: wiener
  threads: 1
  scenario: dithered
  scenario.min_delay: 0
  scenario.max_delay: 1
  scenario.delayed: both
grid:
  data: [streamer_1, streamer_2, streamer_3, streamer_4, streamer_5, streamer_6]
  shooting:
    over under: {data.layout: over_under}
    long offset: {data.layout: long_offset}
    moving: {data.layout: moving}
seeds: 1
score_every: 0
pictures: 0
figures:
  - {kind: ranking}
