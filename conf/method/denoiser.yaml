defaults: [/fields/method/denoiser@_here_, _self_]
_target_: methods.denoiser.Denoiser
