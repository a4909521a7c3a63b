defaults: [/fields/method/fk_paper@_here_, _self_]
_target_: methods.fk.PublishedFkThresholding
