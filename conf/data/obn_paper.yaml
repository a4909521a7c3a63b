# Ocean-bottom nodes at the size of Cheng and Sacchi (2015): 350 shots into 375 nodes.
defaults: [/fields/data/obn_paper@_here_, _self_]
_target_: scenarios.wave.nodes.Nodes
receivers: 375
