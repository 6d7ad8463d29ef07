"""STL files, read by a mesh library."""

import trimesh


def bodies(path):
    mesh = trimesh.load_mesh(path)
    groups = trimesh.graph.connected_components(mesh.face_adjacency)
    return mesh, mesh.submesh(groups, repair=False)
