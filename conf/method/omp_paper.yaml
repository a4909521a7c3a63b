defaults: [/fields/method/omp_paper@_here_, _self_]
_target_: methods.omp.PublishedMatrioshkaOmp
