"""LEF and DEF. Both are split into `words` alike, and `def_grammar` and `lef_grammar` list all their keywords.

`def_reader` makes a design of the parts of a `def_file`, with `def_core`, `def_tracks` and `def_nets`, and with the
masters of `lef_reader` and `lef_masters`. `def_editor` gives the DEF back with its macros placed, and `placed_def`
reads that as a result. For a floorplan from elsewhere, `def_writer` and `lef_writer` write new files from one
`library`.
"""
