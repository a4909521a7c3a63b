defaults: [/fields/scenario/pylops_benchmark@_here_, _self_]
_target_: scenarios.schedules.pylops_benchmark.PylopsBenchmark
