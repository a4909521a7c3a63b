defaults: [/fields/method/rqrd@_here_, _self_]
_target_: methods.rqrd.RandomisedQr
