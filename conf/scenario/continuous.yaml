defaults: [/fields/scenario/continuous@_here_, _self_]
_target_: scenarios.schedules.continuous.Continuous
