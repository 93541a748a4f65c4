"""`noncentral batch`.

A file passes through `source` (unpacking; `sheet` for a workbook), `text` (lines), `layout`,
`records` (cells), `notation` (numbers), `results` and `output`. The layout comes from `header` (the
candidates), `readings` (the rule, which `delimiters` and `row_names` apply) and `columns` with
`headings` (the names).
"""
