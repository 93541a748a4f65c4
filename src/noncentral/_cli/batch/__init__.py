"""`noncentral batch`: from a table's columns to parameters, and from those to results.

`_tables` reads and writes the file. `command` turns the options into a `request`. `headings` knows
what a heading means, `columns` picks the family and a column for each parameter, and `defaults`
sees that none is defaulted against the file's word, which may be in `settings`. `results` computes,
and `report` tells.
"""
