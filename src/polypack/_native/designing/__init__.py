"""Searches for a puzzle's designer. They know no geometry.

`cheapest_cover` finds the exact covers of the least cost, and `telling_set` the fewest placements that only one
solution has.
"""
