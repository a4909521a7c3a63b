defaults: [/fields/method/estimate@_here_, _self_]
_target_: methods.program.SavedEstimate
