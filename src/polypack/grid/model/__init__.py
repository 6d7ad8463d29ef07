"""A puzzle as users state it.

`document` lists a file's keys, and `puzzle` checks them and builds its `board`, `pieces`, `rules`, `colours` and
`groups`. `sets` and `outlines` make the usual pieces and boards. `short_forms` writes keys out, and `ambiguities`
refuses what has two readings.
"""
