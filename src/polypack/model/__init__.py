"""What users state and get back. Frozen and validated; no search.

Read `problem` and `kinds` first. Each kind has a document, which lists a file's keys, and a class that checks them:

- `grid_document` and `puzzle`, with its `board`, `pieces`, `sets`, `rules`, `colours` and `groups`;
- `floorplan_document` and `floorplan`, with its `blocks`, `outlines` and `wiring`;
- `rooms` and `relations`, which hold their own documents.

`document` types the keys, once `short_forms` and `python_shapes` have written them out. `result` is the answer.
`errors` words what is wrong with an input, and `failures` what is not the input's fault. The geometry is in `shapes`
for cells, and in `polygons` and `rects` for real sizes. `keywords` shows each kind's keys to a type checker, `features`
says which of them a problem uses, and `preferences` holds the weights of PathPenalty.
"""
