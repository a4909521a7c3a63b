defaults: [/fields/method/pylops_pocs@_here_, _self_]
_target_: methods.pylops_pocs.PylopsPocs
