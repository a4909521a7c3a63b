defaults: [/fields/method/irr@_here_, _self_]
_target_: methods.irr.RankReduction
