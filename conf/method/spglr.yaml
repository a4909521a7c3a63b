defaults: [/fields/method/spglr@_here_, _self_]
_target_: methods.spglr.SpgLr
