defaults: [/fields/method/omp@_here_, _self_]
_target_: methods.omp.MatrioshkaOmp
