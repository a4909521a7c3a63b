_target_: methods.pylops_fista.PylopsFista
