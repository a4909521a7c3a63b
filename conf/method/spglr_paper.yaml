defaults: [/fields/method/spglr_paper@_here_, _self_]
_target_: methods.spglr.PublishedSpgLr
