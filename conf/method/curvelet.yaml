_target_: methods.curvelet.Curvelet
