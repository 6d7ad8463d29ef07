"""The `polypack` command. It holds no logic that the API lacks.

Read `main` for the commands and `options` for their flags. A search runs as a `job`, which shows its `progress`, writes
its `result_files`, and prints its `output`; `failures` words whatever goes wrong. `listing` is `solve --all`, and
`designing` prints choices of pieces and hints.
"""
