"""A circuit, from any one of its files."""

import os
from dataclasses import replace

from polypack.chips.bookshelf.blocks import Circuit
from polypack.chips.bookshelf.files import files_of, stem_of
from polypack.chips.bookshelf.nodes import design_of
from polypack.chips.choices import design_choices
from polypack.chips.floorplan import floorplan_of
from polypack.io.files import extension_of, label
from polypack.io.format import OF_A_DESIGN, Choices, Sourced
from polypack.model.errors import bad


def read_circuit(path: str, choices: Choices) -> Sourced:
    chosen, outline = design_choices(choices), choices.outline
    files, name = files_of(path), os.path.basename(stem_of(path)).encode(errors="replace").decode()
    if not files.keys() & {"blocks", "nodes"}:
        cause = "there is no .blocks file of the same name beside it, nor a .nodes file"
        raise bad(label(path), cause, "Put the circuit's files together.")
    if "blocks" in files and (idle := [option for option in choices.given if option in OF_A_DESIGN]):
        raise bad(idle[0], "a circuit of .blocks has no macros; a placer's circuit of .nodes has", "Leave it out.")
    circuit = Circuit(files) if "blocks" in files else None
    # Blocks alone are a packing problem, but pads and a placer's nodes are there for their wires.
    if "nets" not in files and extension_of(path) != ".aux" and (circuit is None or circuit.has_pads):
        missing = label(stem_of(path) + ".nets")
        raise bad(missing, "there is no such file", "Add it; if the circuit has no wires, an empty one.")
    sourced = circuit.sourced(name) if circuit else floorplan_of(design_of(files, name, outline), chosen)
    if "whitespace" in sourced.keys["outline"] and outline.keys() <= {"aspect"}:
        return sourced._replace(source=replace(sourced.source, outline_is_invented=True))
    return sourced
