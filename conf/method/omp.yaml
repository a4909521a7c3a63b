_target_: methods.omp.MatrioshkaOmp
