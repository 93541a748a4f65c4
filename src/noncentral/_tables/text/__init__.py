"""Tables in text.

`lines` decodes the bytes, and `records` or `spaces` cuts the lines into cells. The layout comes
from the top of the file: `candidates` lists the headers that it could have, `row_names` makes a
reading of each (see `readings`), and `delimiters` chooses among those. `table` then reads the rows
by that layout, and `writers` copies them.
"""
