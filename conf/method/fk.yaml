defaults: [/fields/method/fk@_here_, _self_]
_target_: methods.fk.FkThresholding
