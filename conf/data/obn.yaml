_target_: scenarios.wave.nodes.Nodes
