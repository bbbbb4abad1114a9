"""Judging an exported STL from the file and the design alone."""

from itertools import combinations, product

import numpy as np
import trimesh
from manifold3d import Manifold, Mesh64
from plain_shapes import flare, section, strips

import fact
from fact.model.units import MILLIMETRES


def read_solid(path):
    mesh = trimesh.load_mesh(path)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.volume > 0
    assert mesh.body_count == 1
    return mesh


def free_volume(flexure):
    """In closed form, from the element's own keys."""
    width, thickness, is_round = section(flexure)
    radius, run = flare(flexure)
    length = sum(strip.length for strip in strips(flexure))
    # The height y(x) of an arc over the thinnest part, and its square, integrated along its run.
    chord = np.sqrt(max(radius**2 - run**2, 0))
    circle = (run * chord + radius**2 * np.arcsin(min(run / radius, 1))) / 2 if radius else 0
    y, yy = radius * run - circle, 2 * radius**2 * run - run**3 / 3 - 2 * radius * circle
    if is_round or isinstance(flexure, fact.Wire):
        square = thickness**2 * length + 8 * (thickness * y + yy)
        return square * (np.pi / 4 if is_round else 1)
    volume = width * (thickness * length + 4 * y)
    if isinstance(flexure, fact.StackedBlades):
        volume += min(3 * thickness, length / 10) * width * (width - thickness)
    return volume


def envelope(flexure, origin, margin, first=2e-4, last=1 - 2e-4):
    """Boxes round a flexure, from one part of its length to another."""
    width, thickness, is_round = section(flexure)
    radius, run = flare(flexure)
    rise = radius - np.sqrt(max(radius**2 - run**2, 0))
    half = np.array([width / 2 + rise * (is_round or width == thickness), thickness / 2 + rise])
    signs = np.array([(a, b) for a in (-1, 1) for b in (-1, 1)])
    legs, boxes = strips(flexure), Manifold()

    def box(leg, parts, half):
        ring = signs * (half + margin) @ leg.triad[1:]
        run = np.subtract(leg.end, leg.start)
        return Manifold.hull_points(np.vstack([leg.start - origin + p * run + ring for p in parts]))

    for leg in legs:
        over = 3 * thickness / leg.length
        parts = (first if leg is legs[0] else -over, last if leg is legs[-1] else 1 + over)
        boxes += box(leg, parts, half)
    if isinstance(flexure, fact.StackedBlades):
        boxes += box(legs[0], (1 - 0.6 * over, 1 + 0.6 * over), np.full(2, width / 2))
    return boxes


def as_manifold(mesh, units):
    """In the design's units and about a point near it, which is returned too."""
    middle = mesh.vertices.mean(axis=0)
    corners = np.array((mesh.vertices - middle) / MILLIMETRES[units])
    return Manifold(Mesh64(corners, np.array(mesh.faces, dtype=np.uint64))), middle / MILLIMETRES[
        units
    ]


def cut_apart(design, mesh):
    """Each body by name, once the flexures are cut out; and the point that is their origin."""
    part, origin = as_manifold(mesh, design.units)
    rest = part
    for flexure in design.elements:
        thickness = section(flexure).thickness
        inside = part ^ envelope(flexure, origin, 0.15 * thickness)
        assert abs(inside.volume() / free_volume(flexure) - 1) < 0.01, flexure.name
        rest -= envelope(flexure, origin, 0.1 * thickness)
    pieces = [piece for piece in rest.decompose() if piece.volume() > 1e-9 * part.volume()]
    holders = {}
    for flexure in design.elements:
        legs = strips(flexure)
        behind = (legs[0].start - 0.002 * legs[0].length * legs[0].along,)
        behind += (legs[-1].end + 0.002 * legs[-1].length * legs[-1].along,)
        for body, point in zip(flexure.between, behind, strict=True):
            speck = Manifold.sphere(1e-3 * flexure.length, 4).translate(point - origin)
            (holder,) = (i for i, piece in enumerate(pieces) if (piece ^ speck).volume() > 0)
            assert holders.setdefault(body, holder) == holder, body
    assert sorted(holders.values()) == list(range(len(pieces)))
    return {body: pieces[index] for body, index in holders.items()}, origin


def assert_flexes(design, path):
    """One solid; each flexure whole and alone along its length; one piece a body once cut."""
    mesh = read_solid(path)
    bodies, _ = cut_apart(design, mesh)
    least = 1e-3 * min(flexure.length for flexure in design.elements)
    for first, second in combinations(bodies.values(), 2):
        assert first.min_gap(second, 2 * least) > least
    return mesh


def wires(ends, **options):
    return fact.Design(elements=[fact.Wire(start, end, **options) for start, end in ends])


def brick_volumes(mesh):
    """Of twenty-node bricks, from their shape functions by Gauss's rule."""
    square = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    middles = [(0, -1), (1, 0), (0, 1), (-1, 0)]
    rings = (square, -1), (square, 1), (middles, -1), (middles, 1), (square, 0)
    nodes = np.array([(*point, z) for ring, z in rings for point in ring], dtype=float)
    powers = np.array([each for each in product(range(3), repeat=3) if each.count(2) < 2])
    coefficients = np.linalg.solve((nodes[:, None] ** powers).prod(-1), mesh.nodes[mesh.bricks])
    volumes = 0
    for point in product((-(3**-0.5), 3**-0.5), repeat=3):
        slopes = powers.T * np.prod(np.array(point) ** powers, axis=1) / np.c_[list(point)]
        volumes += np.linalg.det(slopes @ coefficients)
    return volumes
