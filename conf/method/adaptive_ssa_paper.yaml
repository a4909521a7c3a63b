defaults: [/fields/method/adaptive_ssa_paper@_here_, _self_]
_target_: methods.adaptive_ssa.PublishedAdaptiveSsa
