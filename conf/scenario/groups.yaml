defaults: [/fields/scenario/groups@_here_, _self_]
_target_: scenarios.schedules.groups.Groups
