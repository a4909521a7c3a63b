defaults: [/fields/method/nmo_median@_here_, _self_]
_target_: methods.nmo_median.NmoMedian
