"""Files to make a puzzle from: STL, read by a mesh library, and SVG to cut."""

import re
from xml.etree import ElementTree

import numpy as np
import trimesh


def bodies(path):
    mesh = trimesh.load_mesh(path)
    groups = trimesh.graph.connected_components(mesh.face_adjacency)
    return mesh, mesh.submesh(groups, repair=False)


def cuts(path):
    """Each part's loops, in millimetres and with y up."""
    root = ElementTree.parse(path).getroot()
    assert root.get("viewBox").split()[2:] == [root.get(side).removesuffix("mm") for side in ("width", "height")]
    assert root.get("width").endswith("mm") and all(part.get("fill") == "none" for part in root)
    parts = []
    for part in root:
        loops = [np.array(re.split("[L ]", loop[1:]), float).reshape(-1, 2) for loop in part.get("d").split("Z")[:-1]]
        assert all(
            (loop > 0).all() and (loop < np.array(root.get("viewBox").split()[2:], float)).all() for loop in loops
        )
        parts.append((part[0].text, [loop * (1, -1) for loop in loops]))
    return parts
