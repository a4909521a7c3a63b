defaults: [/fields/method/curvelet@_here_, _self_]
_target_: methods.curvelet.Curvelet
