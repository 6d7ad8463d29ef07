"""The layout whose pieces cost the least, on any lattice.

`pricing` states the costs to the native search, `least_cost` finds and proves the optimum, `all_cheapest` counts and
lists the layouts that reach it, and `solver` offers these to a run.
"""
