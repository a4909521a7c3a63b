defaults: [/fields/scenario/independent@_here_, _self_]
_target_: scenarios.schedules.independent.Independent
