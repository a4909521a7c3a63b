# 48 shots into 48 geophones on the same line, 2 m apart.
defaults: [/fields/data/soda@_here_, _self_]
_target_: scenarios.data.lines.RealLine
name: soda
