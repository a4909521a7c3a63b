defaults: [/fields/data/obn@_here_, _self_]
_target_: scenarios.wave.nodes.Nodes
