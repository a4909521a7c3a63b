description: Table 1 of Kumar, Wason and Herrmann (2015) on small modelled lines, and on a moving streamer, with delays of 0 to 1 s (extra wave).
set:
  scenario: dithered
grid:
  data: [over_under, long_offset, streamer]
  contender:
    pseudo: {method: pseudo}
    curvelet: {method: curvelet}
    spglr: {method: spglr, method.reciprocity: false}
    spglr, reciprocal: {method: spglr, method.reciprocity: true}
    nmo_median: {method: nmo_median}
seeds: 5
score_every: 0
pictures: 2
