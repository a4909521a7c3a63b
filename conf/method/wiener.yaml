defaults: [/fields/method/wiener@_here_, _self_]
_target_: methods.wiener.Wiener
