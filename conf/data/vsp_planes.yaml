# Plane waves: every frequency slice has rank 4.
_target_: scenarios.data.vsp.Vsp
planes: 4
