"""Limits, progress, units of work and threads. Nothing here knows a kind of problem.

Read `settings` and `budget` first. An optimisation deals `turns` to `threads`, and keeps the `best` for `reporting`.
A count or a listing is an `exhaustive` search, cut into `units`; `enumeration` works through them, here or on the Dask
`cluster`, and `autosave` keeps its checkpoint. `signals` turns Ctrl-C into an orderly end.
"""
