description: The modelled nodes of Cheng and Sacchi (2015), shot in groups of five, with their settings and with ours (extra wave).
set:
  data: obn
  scenario: groups
grid:
  method: [pseudo, irr_paper, irr]
seeds: 5
score_every: 0
pictures: 1
