"""Shots where they were really fired: positions → lines → stations → the method → the order in which they came.

A method takes each vessel's shots as one evenly spaced row. `layout` makes that true, from what `tracks`, `lines` and
`spacing` read in the positions; `off_station` mends what is left, the shots that lie between stations.
`sparsity` asks the record where positions alone cannot decide, and `separating` runs the method.
"""
