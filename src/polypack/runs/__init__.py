"""One call of `solve`, `count` or `solutions`: here or on a cluster, with or without a checkpoint.

Read `run` first: it holds what every call needs, such as its layout from `starts`. Then `solving` for the best
layout, and `enumerating` for all of them, whose lines `result_lines` writes.
`designing` counts by pieces, and finds hints. `idle_options` warns of options that do nothing.
"""
