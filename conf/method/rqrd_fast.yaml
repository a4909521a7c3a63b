# rQRd with its accelerations: a warm subspace, a line search, restarted momentum and a rising rank.
defaults: [/fields/method/rqrd_fast@_here_, _self_]
_target_: methods.rqrd.RandomisedQr
reducer: subspace
line_search: true
momentum: 0.6
first_rank: 1
step: 1.0
step_rule: fold
iterations: 40
add_residual: false
rank_share: 0.6
gate_db: 55.0
window_shots: 20
window_samples: 32
band_db: 45.0
