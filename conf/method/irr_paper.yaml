defaults: [/fields/method/irr_paper@_here_, _self_]
_target_: methods.irr.PublishedRankReduction
