description: Table 1 of Kumar, Wason and Herrmann (2015) on small modelled lines, and on a moving streamer, with delays of 0 to 1 s (extra wave).
set:
  scenario: dithered
grid:
  data: [over_under, long_offset, streamer]
  contender:
    pseudo: {method: pseudo}
    curvelet_paper: {method: curvelet_paper}
    spglr_paper: {method: spglr_paper, method.reciprocity: false}
    spglr_paper, reciprocal: {method: spglr_paper, method.reciprocity: true}
    nmo_median: {method: nmo_median}
seeds: 5
score_every: 0
pictures: 2
