_target_: methods.wiener.Wiener
