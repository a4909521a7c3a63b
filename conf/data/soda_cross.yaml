# The shots of soda, into 48 geophones on a line that crosses theirs.
defaults: [/fields/data/soda_cross@_here_, _self_]
_target_: scenarios.data.lines.RealLine
name: soda_cross
