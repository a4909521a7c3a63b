defaults: [/fields/scenario/from_file@_here_, _self_]
_target_: scenarios.schedules.from_file.FromFile
