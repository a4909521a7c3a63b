description: Table 1 of Kumar, Wason and Herrmann (2015) on small modelled lines, with delays of 0 to 1 s (extra wave).
set:
  scenario: dithered
grid:
  data: [over_under, long_offset]
  method: [pseudo, curvelet, spglr, nmo_median]
seeds: 3
score_every: 0
pictures: 2
