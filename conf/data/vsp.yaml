defaults: [/fields/data/vsp@_here_, _self_]
_target_: scenarios.data.vsp.Vsp
