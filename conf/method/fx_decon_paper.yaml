defaults: [/fields/method/fx_decon_paper@_here_, _self_]
_target_: methods.fx_decon.PublishedFxDeconvolution
