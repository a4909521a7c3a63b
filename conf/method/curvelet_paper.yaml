defaults: [/fields/method/curvelet_paper@_here_, _self_]
_target_: methods.curvelet.PublishedCurvelet
