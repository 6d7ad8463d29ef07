% Four units in a frame of 3 x 4, after Kato and Fujimori's example. It has four solutions.

frame  = ((0,0,0), (0,0,0), (0,0,0), (0,0,0)).
bar    = ((1,1,1)).
domino = ((1,1)).
square = ((1,1), (1,1)).

SHAPE(unit1, bar).
SHAPE(unit2, bar).
SHAPE(unit3, domino).
SHAPE(unit4, square).

bars_touch   :- NEIGHBOR(unit1, unit2).
others_touch :- NEIGHBOR(unit3, unit4).
rule :- (NEIGHBOR(unit1, unit3); NEIGHBOR(unit1, unit4)),
        (bars_touch, NOT(others_touch); NOT(bars_touch), others_touch).

goal :- LAYOUT((unit1, unit2, unit3, unit4), frame, rule).
