"""The search for a placement of macros. It sees the design's own netlist, and proves nothing. Read in this order:

1. `floor` has the macros' shapes, with their `channels` and `tracks`, and what is in their way. `circuit` has the nets.
2. `spreading` places the standard cells. `survey` does so round given macros, and works out each term of the cost.
3. `arranging` moves the macros while the cells stand still. `breeding` alternates the two, to get one more layout.
4. `population` keeps the good layouts and picks parents, and `trials` is the course of the whole search.
5. `running` gives the trials their turns. `solver` calls the floorplan's searches where they find no room.
6. `viewer` spreads the cells once more, for a picture.
"""
