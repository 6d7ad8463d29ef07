"""Floorplans that are made from another one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.model.source import Source
from polypack.geometry import polygons
from polypack.geometry.lengths import clean
from polypack.model.errors import bad, warn
from polypack.model.given_outline import combined_outline
from polypack.model.result import Placement


def as_chosen(
    keys: Mapping[Any, Any], source: Source | None, outline: Mapping[str, Any], spacing: float | None, scale_pads: bool
) -> Floorplan:
    """The floorplan of these keys, with what a user says besides."""
    own = {str(key).strip().lower(): key for key in keys}
    if outline:
        key = own.get("outline", "outline")
        keys = {**keys, key: combined_outline(keys.get(key), outline)}
    if spacing is not None:
        keys = {**keys, own.get("spacing", "spacing"): spacing}
    plan = Floorplan.from_dict(keys)
    if scale_pads:
        plan = _with_scaled_pads(plan)
        source = replace(source, pads_are_scaled=True) if source and source is not Floorplan.source else source
    if source and source.outline_is_invented and outline.keys() - {"aspect"}:
        source = replace(source, outline_is_invented=False)
    return plan.with_source(source) if source and source is not Floorplan.source else plan


def _with_scaled_pads(plan: Floorplan) -> Floorplan:
    """The box round the pads becomes the outline. Pads in one line keep their place across it."""
    width, height = plan.outline.sides
    if not (width and height):
        raise bad("scale_pads", "it needs an outline of a given size", "Give an outline, or a share of white space.")
    if not plan.pads:
        warn(
            "scale_pads",
            f"it does nothing here, as there are no {'fixed ' if plan.free_pads else ''}pads",
            "Leave it out.",
        )
        return plan
    west, south, east, north = polygons.bounds(list(plan.pads.values()))

    def scaled(at: float, low: float, high: float, side: float) -> float:
        return clean((at - low) / (high - low) * side) if high > low else min(max(at, 0), side)

    pads = {name: (scaled(x, west, east, width), scaled(y, south, north, height)) for name, (x, y) in plan.pads.items()}
    keys = plan.to_dict()
    return Floorplan.restored(keys | {"pads": keys["pads"] | pads})


def with_presets(plan: Floorplan, placements: Sequence[Placement]) -> Floorplan:
    """These blocks, each hard and with one copy, stay where they are."""
    keys, placed = plan.to_dict(), {placement.piece: placement for placement in placements}
    turns = {name: plan.orientation_of(placement) for name, placement in placed.items()}

    def preset(placement: Placement) -> dict[str, Any]:
        ring, halo = placement.polygon, plan.halo_of(placement)._asdict()
        return {"name": placement.piece, "polygon": ring, "at": polygons.bounds(ring)[:2], "halo": halo}

    sections = zip(plan.by_name, keys["blocks"], strict=True)
    keys["blocks"] = [preset(placed[name]) if name in placed else section for name, section in sections]
    keys["nets"] = []
    for net in plan.nets:
        pins = [{"block": name, "relative": polygons.turned_point(at, turns.get(name, "R0"))} for name, at in net.pins]
        keys["nets"].append({"pins": [*pins, *net.pads], "weight": net.weight})
    return Floorplan.restored(keys)
