defaults: [/fields/data/file@_here_, _self_]
_target_: scenarios.data.file.File
