"""A design as an input deck for CalculiX or Abaqus: solid flexures between rigid bodies.

It is in millimetres, newtons, tonnes and seconds. Each moving body has two nodes at its centre of
mass, whose displacements are its shift and its turn. Linear equations tie the end faces of its
flexures to them, and a brick that has its mass and inertia.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from fact.elastic.modes import COUNT
from fact.elastic.structure import held_parts
from fact.elements.element import GROUND, STAGE
from fact.errors import quoted
from fact.fem.bricks import bricks_of
from fact.model.material_table import material_of
from fact.model.units import MILLIMETRES
from fact.parts.mass import MassProperties
from fact.parts.part import Part
from spacelib.vectors import AXES, Array, cross

_BRICK = np.array([(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


@dataclass
class Deck:
    """The model, to which steps are added. Its sets are FLEXURE1, ... and BODY1, ..."""

    part: Part
    fineness: float = 1.0
    pilots: dict[str, int] = field(default_factory=dict)
    """For each moving body, the node of its shift. The next is that of its turn."""
    centers: dict[str, Array] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    _nodes: int = 0
    _elements: int = 0

    def __post_init__(self) -> None:
        design = self.part.design
        flexures, bodies = held_parts(design)
        material, scale = material_of(design), MILLIMETRES[design.units]
        self.lines += [
            "*HEADING",
            "A flexure design, in mm, N, t and s",
            f"** {_comment(design.name or 'Written by fact-flexure')}",
            "** The rigid ties are linear, so this model is not for NLGEOM.",
            *_material(
                "FLEXURE",
                1000 * material.young_gpa,
                material.poisson,
                material.density_kg_m3 * 1e-12,
            ),
            "*EXPANSION",
            _row([material.expansion_ppm_k * 1e-6]),
        ]
        masses = self.part.moving_masses
        for number, body in enumerate(bodies, 1):
            self._body(body, f"BODY{number}", masses[body], scale)
        for number, flexure in enumerate(flexures, 1):
            shape, label = flexure.geometry(), f"FLEXURE{number}"
            mesh = bricks_of(shape.rod, self.fineness)
            points = scale * shape.place(mesh.nodes)
            self.lines.append(f"** {label} is the {flexure.KIND} {_comment(str(flexure.name))}")
            first = self._add_nodes(points, label)
            self._add_elements("C3D20R", label, "FLEXURE", first + mesh.bricks)
            for body, face in zip(flexure.between, mesh.faces, strict=True):
                self._tie(body, first + face, points[face])

    def _body(self, body: str, label: str, mass: MassProperties, scale: float) -> None:
        self.centers[body] = center = scale * np.array(mass.center)
        self.lines.append(f"** {label} is the body {_comment(body)}: its shift, then its turn")
        self.pilots[body] = self._add_nodes(np.array([center, center]), label)
        moments, axes = np.linalg.eigh(mass.inertia_kg_m2 * 1e6 / mass.mass_kg)
        half = np.sqrt(np.maximum(3 * (moments.sum() / 2 - moments), 1e-6 * moments.max()))
        points = center + _BRICK * half @ (axes.T * np.linalg.det(axes))
        first = self._add_nodes(points, f"{label}_MASS")
        # Being tied, it needs no stiffness, and with little it adds no rounding.
        self.lines += _material(label, 1e-6, 0, mass.mass_kg * 1e-3 / (8 * half.prod()))
        self._add_elements("C3D8", f"{label}_MASS", label, first + np.arange(8)[None])
        self._tie(body, first + np.arange(8), points)

    def _add_nodes(self, points: Array, label: str) -> int:
        first, self._nodes = self._nodes + 1, self._nodes + len(points)
        self.lines.append(f"*NODE, NSET={label}")
        self.lines += [
            f"{number}, {_row(point)}" for number, point in enumerate(points.tolist(), first)
        ]
        return first

    def _add_elements(self, kind: str, label: str, material: str, elements: np.ndarray) -> None:
        self.lines.append(f"*ELEMENT, TYPE={kind}, ELSET={label}")
        for nodes in elements.tolist():
            self._elements += 1
            rows = [self._elements, *nodes[:10]], nodes[10:]
            self.lines.append(",\n".join(", ".join(map(str, row)) for row in rows if row))
        self.lines.append(f"*SOLID SECTION, ELSET={label}, MATERIAL={material}")

    def _tie(self, body: str, nodes: np.ndarray, points: Array) -> None:
        if body == GROUND:
            self.lines += ["*BOUNDARY", *(f"{node}, 1, 3" for node in nodes)]
            return
        shift = self.pilots[body]
        self.lines.append("*EQUATION")
        for node, point in zip(nodes, points - self.centers[body], strict=True):
            for way, levers in enumerate(cross(point[None], AXES), 1):
                terms = [f"{node}, {way}, -1.", f"{shift}, {way}, 1."]
                terms += [
                    f"{shift + 1}, {k}, {_row([arm])}" for k, arm in enumerate(levers, 1) if arm
                ]
                self.lines += [str(len(terms)), *terms]

    def text(self, steps: Iterable[str]) -> str:
        return "\n".join([*self.lines, *steps]) + "\n"


def frequency_step(count: int = COUNT) -> list[str]:
    return ["*STEP", "*FREQUENCY", str(count), "*NODE FILE", "U", "*END STEP"]


def load_step(
    deck: Deck, force: Iterable[float], moment: Iterable[float], kind: list[str]
) -> list[str]:
    """A step of some kind, with only this load, at the stage's centre of mass."""
    node = deck.pilots[STAGE]
    loads = [
        (node + turn, way, x)
        for turn, v in enumerate((force, moment))
        for way, x in enumerate(v, 1)
    ]
    return ["*STEP", *kind, "*CLOAD, OP=NEW", *(f"{n}, {way}, {_row([x])}" for n, way, x in loads)]


def compliance_steps(deck: Deck) -> Iterator[str]:
    for name, load in zip(("fx", "fy", "fz", "mx", "my", "mz"), np.eye(6), strict=True):
        yield f"** {name} = 1. The two rows of U in BODY1 are the stage's shift and its turn."
        yield from load_step(deck, load[:3], load[3:], ["*STATIC"])
        yield from ("*NODE PRINT, NSET=BODY1", "U", "*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def deck_bytes(part: Part) -> bytes:
    """The lowest modes, and then the stage's compliance."""
    deck = Deck(part)
    return deck.text([*frequency_step(), *compliance_steps(deck)]).encode("ascii")


def _material(name: str, young: float, poisson: float, density: float) -> list[str]:
    return [
        f"*MATERIAL, NAME={name}",
        "*ELASTIC",
        _row([young, poisson]),
        "*DENSITY",
        _row([density]),
    ]


def _row(numbers: Iterable[float]) -> str:
    """CalculiX reads no more than twenty characters of a number."""
    return ", ".join(f"{number:.12e}" for number in numbers)


def _comment(name: str) -> str:
    """On one short line of ASCII, so that no part of it can be read as a keyword."""
    return quoted(name).encode("ascii", "backslashreplace").decode()[:70]
