"""Sharing a run out on a Dask cluster.

Read `client` first, which is all that a run sees; `courier` does its talking to Dask, and `tasks` says what travels.
`counting`, with its `task_lengths`, and `solving` are the two ways to use it.
polypack/worker.py is the other end.
"""
