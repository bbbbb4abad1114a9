"""An exported DXF, meshed by gmsh and solved by CalculiX."""

import ezdxf
import gmsh
import numpy as np
from calculix import rows_under, run


def loops_in(path):
    lines = ezdxf.readfile(path).modelspace().query("LWPOLYLINE")
    assert all(line.closed for line in lines)
    return [np.array(line.get_points("xy")) for line in lines]


def area(loop):
    return np.sum(loop[:, 0] * np.roll(loop[:, 1], -1) - loop[:, 1] * np.roll(loop[:, 0], -1)) / 2


def meshed(path, size):
    loops = sorted(loops_in(path), key=area, reverse=True)
    assert [area(loop) > 0 for loop in loops] == [True] + [False] * (len(loops) - 1), "one piece"
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        geo, curves = gmsh.model.geo, []
        for loop in loops:
            points = [geo.addPoint(x, y, 0) for x, y in loop]
            curves.append(geo.addCurveLoop(list(map(geo.addLine, points, np.roll(points, -1)))))
        geo.addPlaneSurface(curves)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(2)
        tags, places, _ = gmsh.model.mesh.getNodes()
        cells = gmsh.model.mesh.getElementsByType(9)[1].reshape(-1, 6)
    finally:
        gmsh.finalize()
    return tags, places.reshape(-1, 3)[:, :2], cells


def flexibility(path, *, size, depth, young_mpa, poisson, held, ports):
    """The motion along each port under 1 N along each. A port is a point, a direction and a reach:
    the nodes within that share its load. `held` picks nodes by their x and y."""
    tags, places, cells = meshed(path, size)
    lines = [
        "*NODE, NSET=ALL",
        *(f"{t}, {x:.9f}, {y:.9f}" for t, (x, y) in zip(tags, places, strict=True)),
    ]
    lines += ["*ELEMENT, TYPE=CPS6, ELSET=PART"]
    lines += [", ".join(map(str, [i, *cell])) for i, cell in enumerate(cells, 1)]
    # Thin, since CalculiX makes a solid of it.
    lines += ["*MATERIAL, NAME=M", "*ELASTIC", f"{young_mpa * depth / (size / 10)}, {poisson}"]
    lines += ["*SOLID SECTION, ELSET=PART, MATERIAL=M", str(size / 10), "*BOUNDARY"]
    lines += [f"{tag}, 1, 2" for tag in tags[held(*places.T)]]
    loads = []
    for at, way, reach in ports:
        near = np.linalg.norm(places - at, axis=1) <= reach
        loads.append(np.outer(near / near.sum(), way))
        lines += ["*STEP", "*STATIC", "*CLOAD, OP=NEW"]
        lines += [f"{t}, {i + 1}, {way[i] / near.sum():.9e}" for t in tags[near] for i in (0, 1)]
        lines += ["*NODE PRINT, NSET=ALL", "U", "*END STEP"]
    moves = [rows[:, :2] for rows in rows_under("displacements", run("\n".join(lines) + "\n"))]
    return np.einsum("anx,bnx->ab", np.array(loads)[:, tags.argsort()], moves)
