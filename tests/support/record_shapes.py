"""Write recorded/shapes.json: CalculiX on flexures whose section varies or whose path bends.

`python tests/support/record_shapes.py` redoes it all, in about an hour. Arguments name the
groups to redo. The sizes are drawn at random, from fixed seeds.
"""

import sys
from itertools import chain
from pathlib import Path

import calculix
import numpy as np
import serpentine
from record_calculix import drawn, masses, write

import fact
from fact import BentBlade, Blade, Design, Notch, Ribbon, SphericalNotch, StackedBlades, Wire
from fact.files.tables import to_tables

RECORD = Path(__file__).parents[1] / "recorded" / "shapes.json"
ORIGIN = (0, 0, 0)


def stepped(rng, thin, most=5, ramp=0.0):
    near, far = drawn(rng, 0.08, 0.35), 1 - drawn(rng, 0.08, 0.35)
    thick = thin * drawn(rng, 1.5, most)
    return [
        (0, thin),
        (near, thin),
        (near + ramp, thick),
        (far - ramp, thick),
        (far, thin),
        (1, thin),
    ]


def tapered(rng, thin):
    thick = thin * drawn(rng, 1.3, 3)
    tables = [(0, thick), (1, thin)], [(0, thick), (0.5, thin), (1, thick)]
    return tables[rng.integers(2)]


def ribbon(rng, corners, radius, **keys):
    """Through corners (x, z), which are scaled; the last is the end."""
    scale = drawn(rng, 10, 50)
    thickness = scale / drawn(rng, 15, 150)
    points = np.insert(scale * np.array([(0, 0), *corners]), 1, 0, axis=1)
    points = (points - points[-1]).round(4)
    sizes = {"width": thickness * drawn(rng, 3, 40), "thickness": thickness}
    sizes |= {key: make(thickness) for key, make in keys.items()}
    return Ribbon(points[0], ORIGIN, "y", through=points[1:-1], radius=radius * scale, **sizes)


def flexure(kind, rng):
    """Each ends at the origin."""
    length = drawn(rng, 15, 80)
    start, thin = (-length, 0, 0), length / drawn(rng, 30, 200)
    wide = max(length * drawn(rng, 0.08, 1), 6 * thin)
    meander = [(1, 0), (1, 0.4), (0, 0.4), (0, 0.8), (1, 0.8), (1, 1.2), (0.2, 1.2)]

    def blade(width=wide, thickness=thin, **keys):
        return Blade(start, ORIGIN, "z", width=width, thickness=thickness, **keys)

    return {
        "tapered blades": lambda: blade(thickness=tapered(rng, thin)),
        "blades of tapered width": lambda: blade(width=tapered(rng, wide / 2)),
        "reinforced blades": lambda: blade(thickness=stepped(rng, thin)),
        "reinforced blades with ramps": lambda: blade(
            thickness=stepped(rng, thin, ramp=drawn(rng, 0.005, 0.1)), fillet=2 * thin
        ),
        "blades of stepped width": lambda: blade(width=stepped(rng, wide / 2, 3)),
        "tapered wires": lambda: Wire(start, ORIGIN, diameter=tapered(rng, thin)),
        "reinforced wires": lambda: Wire(start, ORIGIN, diameter=stepped(rng, thin)),
        "reinforced square wires": lambda: Wire(start, ORIGIN, side=stepped(rng, thin)),
        "stacked blades": lambda: StackedBlades(start, ORIGIN, "z", width=wide / 2, thickness=thin),
        "tapered bent blades": lambda: BentBlade(
            (-length, 0, -length),
            ORIGIN,
            corner=(0, 0, -length),
            width=wide,
            thickness=tapered(rng, thin),
        ),
        "half circles": lambda: ribbon(rng, [(1, 0), (1, 2), (0, 2)], 1),
        "rounded corners": lambda: ribbon(rng, [(1, 0), (1.3, 1)], drawn(rng, 0.07, 0.7)),
        "sharp zigzags": lambda: ribbon(rng, [(0.8, 0), (1, 0.7), (1.8, 0.3), (2, 1)], 0),
        "meanders": lambda: ribbon(rng, meander, drawn(rng, 0.08, 0.2)),
        "tapered arcs": lambda: ribbon(
            rng, [(1, 0), (1, 1)], 1, thickness=lambda t: tapered(rng, t), fillet=lambda t: t
        ),
        "reinforced arcs": lambda: ribbon(
            rng, [(1, 0), (1, 2), (0, 2)], 0.8, thickness=lambda t: stepped(rng, t, 3)
        ),
    }[kind]()


KINDS = {
    "tapered blades": 4, "blades of tapered width": 4, "reinforced blades": 6,
    "reinforced blades with ramps": 4, "blades of stepped width": 3, "tapered wires": 3,
    "reinforced wires": 4, "reinforced square wires": 3, "stacked blades": 3,
    "tapered bent blades": 2, "half circles": 4, "rounded corners": 4, "sharp zigzags": 4,
    "meanders": 3, "tapered arcs": 3, "reinforced arcs": 2,
}  # fmt: skip


def shaped_designs():
    for kind, count in KINDS.items():
        rng = np.random.default_rng(list(kind.encode()))
        for _ in range(count):
            material = fact.Material(poisson=round(rng.uniform(0.2, 0.45), 2))
            yield kind, Design(elements=[flexure(kind, rng)], material=material)
    yield "serpentine", serpentine.arm()


def shape_cases():
    """The masses are recorded too, so that the figures outlive a change in how bodies are grown."""
    for name, design in shaped_designs():
        stiffness, frequencies = calculix.stiffness_and_frequencies(design)
        figures = {"stiffness": stiffness.tolist(), "frequencies_hz": frequencies.tolist()}
        yield name, design, figures | {"masses": masses(design)}


def filleted():
    start = (-30, 0, 0)
    for width, radius in ((2, 0.25), (6, 0.125), (6, 0.5), (6, 2), (20, 0.25), (20, 1), (40, 0.5)):
        yield "blade", Blade(start, ORIGIN, "z", width=width, thickness=0.5, fillet=radius)
    for radius in (0.15, 0.5, 2):
        yield "round wire", Wire(start, ORIGIN, diameter=1, fillet=radius)
    for radius in (0.25, 1):
        yield "square wire", Wire(start, ORIGIN, side=1, fillet=radius)
    short, neck = (-6, 0, 0), {"profile": "corner-filleted"}
    yield "notch", Notch(short, ORIGIN, "y", width=10, thickness=0.5)
    yield "notch", Notch(short, ORIGIN, "y", width=10, thickness=0.5, radius=0.3, **neck)
    yield "spherical notch", SphericalNotch(short, ORIGIN, diameter=1, radius=0.4, **neck)
    table = [(0, 0.8), (1, 0.5)]
    yield "tapered blade", Blade(start, ORIGIN, "z", width=8, thickness=table, fillet=0.5)
    arc = {"through": [(-20, 0, 0)], "radius": 20, "width": 6, "thickness": 0.5, "fillet": 0.5}
    yield "ribbon", Ribbon((-20, 0, -20), ORIGIN, "y", **arc)
    table = [(0, 0.5), (0.2, 0.5), (0.3, 1.5), (0.7, 1.5), (0.8, 0.5), (1, 0.5)]
    yield "reinforced blade", Blade(start, ORIGIN, "z", width=8, thickness=table, fillet=0.3)


def broadly_filleted():
    """Very wide flexures, and large fillets."""
    for width, thickness, radius in ((40, 0.2, 0.2), (30, 0.3, 1.5), (18, 0.3, 3)):
        sizes = {"width": width, "thickness": thickness, "fillet": radius}
        yield "blade", Blade((-30, 0, 0), ORIGIN, "z", **sizes)
    yield "notch", Notch((-4, 0, 0), ORIGIN, "y", width=24, thickness=0.3)


def randomly_filleted(seed):
    rng, start = np.random.default_rng(seed), (-25, 0, 0)
    for _ in range(4):
        thickness = drawn(rng, 0.2, 1)
        sizes = {"width": thickness * drawn(rng, 4, 60), "thickness": thickness}
        yield "blade", Blade(start, ORIGIN, "z", fillet=thickness * drawn(rng, 0.15, 4), **sizes)
    for key in ("diameter", "side"):
        yield f"wire of a {key}", Wire(start, ORIGIN, fillet=drawn(rng, 0.15, 2), **{key: 0.8})
    for _ in range(2):
        sizes = {"width": drawn(rng, 3, 20), "thickness": 0.4, "radius": drawn(rng, 0.1, 2)}
        yield "notch", Notch((-5, 0, 0), ORIGIN, "y", profile="corner-filleted", **sizes)


def stress_cases(flexures):
    """The peak von Mises stress, for the twists that a unit of fx, fy, fz and mx give the end.

    The side of a blade meets its body in a sharp corner, where the stress has no limit. The quarter
    of each fillet that is nearest the body is therefore left out.
    """
    material = fact.Material(young_gpa=70, poisson=0.33)
    for name, element in flexures:
        design, shape = Design(elements=[element], material=material), element.geometry()
        twists = fact.analyze(design).compliance.T[:4]
        margin = shape.rod.flares[0].run / 4
        peaks, places = [], []
        for twist in twists:
            own = (twist.reshape(2, 3) @ shape.axes.T).ravel()
            nodes, stresses = calculix.nodal_stresses(
                shape.rod, own, material, 2 if shape.rod.round else 1.5
            )
            normal, shear = stresses[:, :3], stresses[:, 3:]
            squares = ((normal - np.roll(normal, 1, 1)) ** 2).sum(1) / 2 + 3 * (shear**2).sum(1)
            points = shape.place(nodes)
            depths = np.min(
                [(points - root.point) @ root.axes[0] for root in shape.roots()], axis=0
            )
            peak = np.where(depths > margin, squares, 0).argmax()
            peaks.append(float(np.sqrt(squares[peak])))
            places.append(points[peak].round(3).tolist())
        yield name, design, {"twists": twists.tolist(), "stress_mpa": peaks, "at": places}


GROUPS = {
    "shapes": shape_cases,
    "stresses": lambda: stress_cases(filleted()),
    "broad_stresses": lambda: stress_cases(broadly_filleted()),
    "random_stresses": lambda: stress_cases(chain(*map(randomly_filleted, (7, 8, 9)))),
    # The model's degrees and margins were chosen on the groups above, and not on this one.
    "fresh_stresses": lambda: stress_cases(chain(*map(randomly_filleted, (10, 11)))),
}


def main(groups):
    for group in groups or GROUPS:
        cases = []
        for name, design, figures in GROUPS[group]():
            print(group, name, flush=True)
            cases.append({"name": name, "design": to_tables(design), **figures})
            write(RECORD, group, cases)


if __name__ == "__main__":
    main(sys.argv[1:])
