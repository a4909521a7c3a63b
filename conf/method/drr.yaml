defaults: [/fields/method/drr@_here_, _self_]
_target_: methods.drr.DampedRankReduction
