"""Systems of many bodies, and their answers from the whole constraint matrix, exactly."""

from itertools import pairwise, product

import numpy as np
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from fact import Blade, Body, Design, Joint, Wire

AXES = np.eye(3, dtype=int)


def system(elements):
    names = dict.fromkeys(body for element in elements for body in element.between)
    return Design(
        elements=elements, bodies=[Body(n) for n in names if n not in ("ground", "stage")]
    )


def integer_wrenches(element):
    """The constraints of a wire, blade, ball or hinge whose numbers are whole."""
    if isinstance(element, Joint) and element.type == "spherical":
        lines = [(np.array(element.at, dtype=int), direction) for direction in AXES]
    elif isinstance(element, Joint):
        at, axis = np.array([element.at, element.axis], dtype=int)
        sides = [side for side in np.cross(axis, AXES) if side.any()]
        second = next(side for side in sides if np.cross(side, sides[0]).any())
        lines = [(at, d) for d in AXES] + [(at + axis, sides[0]), (at + axis, second)]
    else:
        start, end = np.array([element.start, element.end], dtype=int)
        lines = [(start, end - start)]
        if isinstance(element, Blade):
            side = np.cross(np.array(element.normal, dtype=int), end - start)
            lines += [(start, side), (end, side)]
    return [[*direction, *np.cross(point, direction)] for point, direction in lines]


def exact(rows, width):
    return DomainMatrix([[QQ(int(x)) for x in row] for row in rows], (len(rows), width), QQ)


class Whole:
    """One row a constraint, six columns a body."""

    def __init__(self, design):
        self.bodies, self.rows, self.owners = design.body_names, [], []
        for element in design.elements:
            for wrench in integer_wrenches(element):
                row = np.zeros((len(self.bodies), 6), dtype=int)
                for body, sign in zip(element.between, (-1, 1), strict=True):
                    row[self.bodies.index(body)] = sign * np.roll(wrench, 3)
                self.rows.append(row.ravel())
                self.owners.append(element.name)
        self.width = 6 * len(self.bodies)
        self.rank = exact(self.rows, self.width).rank()

    def motions(self, *held):
        """The null space with some bodies held: (n, bodies, 6), as exact fractions."""
        holds = [np.eye(self.width)[6 * self.bodies.index(b) + i] for b in held for i in range(6)]
        null = exact(self.rows + holds, self.width).nullspace().to_list()
        return np.array(null, dtype=object).reshape(-1, len(self.bodies), 6)

    def freedom(self, body, *held):
        """A basis (n, 6) of one body's motions, in floating point."""
        rows = self.motions(*held)[:, self.bodies.index(body)].tolist()
        reduced, pivots = DomainMatrix(rows, (len(rows), 6), QQ).rref()
        return np.array(reduced.to_list()[: len(pivots)], dtype=float).reshape(-1, 6)

    def redundant_sets(self):
        sets = []
        for circuit in exact(self.rows, self.width).transpose().nullspace().to_list():
            members = {name for name, load in zip(self.owners, circuit, strict=True) if load}
            joined = [other for other in sets if other & members]
            sets = [other for other in sets if other not in joined] + [members.union(*joined)]
        return set(map(frozenset, sets))

    def rank_without(self, name):
        rows = [row for row, owner in zip(self.rows, self.owners, strict=True) if owner != name]
        return exact(rows, self.width).rank()


def counts_modulo(design, prime=2_147_483_647):
    """(dof, redundant, internal_dof) of a large system, by elimination modulo a prime."""
    middle = [body for body in design.body_names if body not in ("ground", "stage")]
    places = {body: 6 * index for index, body in enumerate([*sorted(middle), "stage"])}
    rows = [(e.between, wrench) for e in design.elements for wrench in integer_wrenches(e)]
    matrix = np.zeros((len(rows), 6 * len(places)), dtype=np.int64)
    for row, (between, wrench) in zip(matrix, rows, strict=True):
        for body, sign in zip(between, (-1, 1), strict=True):
            if body != "ground":
                row[places[body] :][:6] = np.multiply(sign, wrench) % prime
    free = []
    for column in range(matrix.shape[1]):
        (touching,) = matrix[:, column].nonzero()
        free.append(not len(touching))
        if len(touching):
            pivot = matrix[touching[0]]
            (used,) = pivot.nonzero()
            scaled = pivot[used] * pow(int(pivot[column]), -1, prime) % prime
            block = np.ix_(touching, used)
            matrix[block] = (matrix[block] - np.outer(matrix[touching, column], scaled)) % prime
    return sum(free[-6:]), len(rows) - free.count(False), sum(free[:-6])


def random_system(rng, bodies, links):
    """Small whole numbers and many axis directions, so that special cases are common."""
    names = ["ground", "stage", *(f"b{i}" for i in range(bodies - 2))]
    elements = []
    for _ in range(links):
        between = tuple(str(name) for name in rng.choice(names, 2, replace=False))
        for _ in range(rng.integers(1, 3)):
            start, axes = rng.integers(-2, 3, 3), rng.permutation(AXES)
            run = axes[0] + rng.choice([0, 0, 1, -1]) * axes[1]
            elements.append(
                [
                    Wire(start, start + 2 * run, between=between),
                    Blade(start, start + 2 * run, axes[2], between=between),
                    Joint("revolute", at=start, axis=run, between=between),
                ][rng.choice(3, p=[0.45, 0.4, 0.15])]
            )
    return Design(elements=elements, bodies=[Body(name) for name in names[2:]])


def parallelogram(start, run, side, between):
    """Two blades that leave a translation along `side`."""
    places = (np.add(start, np.multiply(sign, side)) for sign in (-1, 1))
    return [Blade(place, place + run, side, between=between) for place in places]


def chain(count, link):
    """Ground, `count` - 1 bodies and the stage, each joined on by `link(index, between)`."""
    names = ["ground", *(f"b{i}" for i in range(1, count)), "stage"]
    return system([e for index, pair in enumerate(pairwise(names)) for e in link(index, pair)])


def lattice(shape, link):
    """Bodies 40 apart, ground and stage in opposite corners, with `link(middle, axes, between)`."""
    cells = list(product(*map(range, shape)))
    names = {cell: "b{:03}_{}_{}".format(*cell) for cell in cells} | {
        cells[0]: "ground",
        cells[-1]: "stage",
    }
    elements = []
    for cell, axis in product(cells, range(3)):
        if (other := tuple(cell + AXES[axis])) in names:
            middle = 40 * np.array(cell) + 20 * AXES[axis]
            elements += link(middle, np.roll(AXES, -axis, axis=0), (names[cell], names[other]))
    return system(elements)


def wire_link(middle, axes, between):
    return [Wire(middle - 10 * axes[0], middle + 10 * axes[0], between=between)]


def blade_link(middle, axes, between):
    return [Blade(middle - 10 * axes[0], middle + 10 * axes[0], axes[1], between=between)]


def ball_link(middle, axes, between):
    return [Joint("spherical", at=middle, between=between)]
