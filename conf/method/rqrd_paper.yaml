defaults: [/fields/method/rqrd_paper@_here_, _self_]
_target_: methods.rqrd.PublishedRandomisedQr
