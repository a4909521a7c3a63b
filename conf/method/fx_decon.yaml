defaults: [/fields/method/fx_decon@_here_, _self_]
_target_: methods.fx_decon.FxDeconvolution
