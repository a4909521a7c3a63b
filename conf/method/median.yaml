defaults: [/fields/method/median@_here_, _self_]
_target_: methods.median.MedianFilter
