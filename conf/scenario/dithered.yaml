defaults: [/fields/scenario/dithered@_here_, _self_]
_target_: scenarios.schedules.dithered.Dithered
