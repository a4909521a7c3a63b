_target_: methods.pseudo.PseudoDeblending
