"""Tables in text.

`lines` decodes the bytes, and `records` or `spaces` cuts the lines into cells. The layout comes
from the top of the file: `candidates` lists the headers that it could have, `row_names` makes a
reading of each (see `readings`), and `delimiters` chooses among those. By that `layout`,
`table` has `rows` read the rest, and `writers` copy it.
"""
