defaults: [/fields/data/linear@_here_, _self_]
_target_: scenarios.data.linear.Linear
