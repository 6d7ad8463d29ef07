"""Reading and writing files. A reader gives the keys of the JSON format; `polypack.file_formats` chooses it.

Every file comes in through `files` and `encodings`, and goes out through `writing`. Read `json_text` and `results` for
polypack's own format. Each other format has a module or a folder of its name; CSV has `parts_list` and
`placement_table`.
"""
