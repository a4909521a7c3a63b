"""The figures that a study may ask for.

A function `draw_KIND(gallery, trials, spec)` in any module here adds that kind's figures, tables and answers.
"""
