defaults: [/fields/method/pylops@_here_, _self_]
_target_: methods.pylops_fista.PylopsFista
