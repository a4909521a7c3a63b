_target_: methods.denoiser.Denoiser
function: denoiser.py:denoise
parameters: {level: 1000000.0}
add_residual: false
