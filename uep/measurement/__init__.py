"""Measured media: from dumps of a chip to error counts by written pattern, and files of those.

| module | job |
| --- | --- |
| `dumps` | read a dump of any format, piece by piece |
| `dump_text`, `hexadecimal` | the formats that are text |
| `tally` | count the cells and errors of each pattern in two dumps |
| `alignment`, `longer_windows` | check that the dumps match, and that the window is long enough |
| `pages` | the errors of each page, and whether pages differ |
| `counts` | the counts, their intervals and their file |
| `table`, `numbers` | read that file as people and spreadsheets keep it |
"""
