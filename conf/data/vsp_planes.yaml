# Plane waves: every frequency slice has rank 4.
defaults: [/fields/data/vsp_planes@_here_, _self_]
_target_: scenarios.data.vsp.Vsp
planes: 4
