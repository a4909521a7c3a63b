defaults: [/fields/method/adaptive_ssa@_here_, _self_]
_target_: methods.adaptive_ssa.AdaptiveSsa
