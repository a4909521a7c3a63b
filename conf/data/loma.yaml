# 48 shots into 60 geophones, 1 m apart.
defaults: [/fields/data/loma@_here_, _self_]
_target_: scenarios.data.lines.RealLine
name: loma
