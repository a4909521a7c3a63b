defaults: [/fields/method/pseudo@_here_, _self_]
_target_: methods.pseudo.PseudoDeblending
