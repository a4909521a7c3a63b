defaults: [/fields/data/layered@_here_, _self_]
_target_: scenarios.data.layered.Layered
