_target_: methods.fx_decon.FxDeconvolution
