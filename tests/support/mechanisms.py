"""Designs such as people draw, with every kind of flexure and body, and random ones."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import spaces_by_hand as hand
from scipy.spatial.transform import Rotation

import fact
from fact import BentBlade, Blade, Body, Box, Cylinder, Design, Notch, SphericalNotch, Wire
from fact.geometry.capsules import segment_distance


def design_of(elements, *bodies, **keys):
    """With a body declared for every name that the elements use."""
    names = {name: Body(name) for element in elements for name in element.between}
    return Design(elements=elements, bodies=(names | {b.name: b for b in bodies}).values(), **keys)


def leaf(start, end, between=("ground", "stage"), **keys):
    """A blade of a part that is cut from a plate 10 thick, by its ends in x and y."""
    normal = (start[1] - end[1], end[0] - start[0], 0)
    keys = {"width": 10, "thickness": 0.5} | keys
    return Blade((*start, 0), (*end, 0), normal, between=between, **keys)


def four_bar(**keys):
    notches = [
        Notch((x, y, 0), (x, y + 6, 0), "z", width=12, thickness=0.6, between=pair, **keys)
        for x, link in ((-25, "left"), (25, "right"))
        for y, pair in ((0, ("ground", link)), (40, (link, "stage")))
    ]
    return design_of(notches, want=[fact.translation("x", range=1.5)])


def shuttle():
    blades = [leaf((x, 48 * side), (x, 8 * side), fillet=1) for x in (-20, 20) for side in (-1, 1)]
    return design_of(blades, want=[fact.translation("x", range=1)])


def nested_xy():
    outer = [
        leaf((x, 85 * s), (x, 50 * s), ("ground", "frame")) for x in (-30, 30) for s in (-1, 1)
    ]
    inner = [leaf((45 * s, y), (12 * s, y), ("frame", "stage")) for y in (-12, 12) for s in (-1, 1)]
    want = [fact.translation(axis, range=2) for axis in "xy"]
    return design_of(outer + inner, want=want)


def remote_centre():
    blades = [leaf((30 * side, 0), (12 * side, 36), fillet=1.5) for side in (-1, 1)]
    return design_of(blades, want=[fact.rotation("z", at=(0, 60, 0), range_deg=5)])


def folded_suspension():
    """The ground is in the middle, so the stage must go round everything."""
    blades = [
        leaf((x * way, y * side), (x * way, far * side), pair)
        for side, truss in ((1, "upper"), (-1, "lower"))
        for way in (-1, 1)
        for x, y, far, pair in ((8, 15, 55, ("ground", truss)), (24, 55, 15, (truss, "stage")))
    ]
    return design_of(blades)


def turned(design, rotation, digits):
    """With the rounded numbers that a person would type."""

    def moved(element):
        keys = [key for key in ("start", "end", "normal", "axis") if hasattr(element, key)]
        given = {key: np.array(getattr(element, key)) for key in keys}
        return replace(element, **{k: rotation.apply(v).round(digits) for k, v in given.items()})

    return replace(design, want=None, elements=map(moved, design.elements))


def flat_spring():
    arm = Blade((40, 12, 0), (0, 12, 0), "z", width=4, thickness=0.8)
    return fact.circular_pattern(Design(elements=[arm]), 3)


def tripod(kind=None, **keys):
    leg = Wire((36, 0, 2), (15, 0, 30), name="leg", **({} if kind else keys))
    one = Design(elements=[leg])
    return fact.circular_pattern(fact.swap(one, "leg", kind, **keys) if kind else one, 3)


def piston():
    fold = BentBlade((40, 0, 0), (20, 0, 20), corner=(40, 0, 20), width=12, fillet=1)
    return fact.circular_pattern(Design(elements=[fold]), 3)


def struts():
    foot, head = np.array([35, 0, 0]), np.array([20, 0, 50])
    at = [foot + part * (head - foot) for part in (0, 0.1, 0.9, 1)]
    necks = [
        SphericalNotch(at[0], at[1], between=("ground", "strut")),
        SphericalNotch(at[2], at[3], between=("strut", "stage"), profile="corner-filleted"),
    ]
    return fact.circular_pattern(design_of(necks), 3)


def mirror_mount():
    stage = Body("stage", cylinder=Cylinder((0, 0, 33), (0, 0, 39), diameter=50))
    ground = Body("ground", Box(center=(0, 0, -10), size=(90, 90, 8)))
    return replace(tripod(diameter=1.2), bodies=[stage, ground])


def stacked_in_one_plane():
    """The second stage starts at the very height at which the first ends."""
    lower = [Blade((x, 0, 0), (x, 0, 40), "x", between=("ground", "m")) for x in (-25, 25)]
    upper = [Blade((0, y, 40), (0, y, 80), "y", between=("m", "stage")) for y in (-25, 25)]
    return design_of(lower + upper)


def caged():
    corners = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])
    return Design(elements=[Wire(30 * corner, 6 * corner, diameter=1) for corner in corners])


DRAWN = {
    "four-bar": four_bar,
    "filleted four-bar": lambda: four_bar(profile="corner-filleted"),
    "shuttle": shuttle,
    "nested xy": nested_xy,
    "remote centre": remote_centre,
    "folded suspension": folded_suspension,
    "turned four-bar": lambda: turned(four_bar(), Rotation.from_rotvec([0.5, -0.9, 0.3]), 3),
    "flat spring": flat_spring,
    "round fillets": lambda: tripod(diameter=1.5, fillet=2),
    "square fillets": lambda: tripod(side=1.5, fillet=2),
    "stacked blades": lambda: tripod("stacked_blades", fillet=1),
    "bent blades": lambda: tripod("bent_blade"),
    "piston": piston,
    "struts": struts,
    "mirror mount": mirror_mount,
    "one plane": stacked_in_one_plane,
    "caged": caged,
}


def least_gap(ends):
    return (segment_distance(ends[:, None], ends) + 99 * np.eye(len(ends))).min()


def random_stage(key, rng, careless=False):
    """Wires of a parallel type. Careless ones are anywhere on their lines, and either way round."""
    while True:
        ends = hand.wire_layout(key, rng)[0]
        if careless:
            ends += (rng.uniform(-0.3, 1.5, (len(ends), 1)) * (ends[:, 1] - ends[:, 0]))[:, None]
            flipped = rng.random(len(ends)) < 0.5
            ends[flipped] = ends[flipped, ::-1]
        if least_gap(ends) > 2:
            return Design(elements=[Wire(*pair, diameter=0.8) for pair in ends])


def random_chain(rng):
    """Stages in series whose wires run through and round each other."""
    names = ["ground", *(f"body{i}" for i in range(rng.integers(1, 4))), "stage"]
    places = np.cumsum(rng.normal(size=(len(names), 3)) * rng.choice([10, 30]), axis=0)
    wires, taken = [], np.zeros((0, 2, 3))
    for index, between in enumerate(pairwise(names)):
        for _ in range(rng.integers(2, 6)):
            while True:
                ends = places[index : index + 2] + 20 * rng.normal(size=(2, 3))
                clear = least_gap(np.vstack([taken, ends[None]])) > 2.5
                if clear and np.linalg.norm(ends[1] - ends[0]) > 20:
                    break
            taken = np.vstack([taken, ends[None]])
            wires.append(Wire(*ends, diameter=0.8, between=between))
    return design_of(wires)


def posed_twists(key, rng):
    """The twists of a type, with pitches of some 10 mm, turned at random and moved about 70 mm."""
    twists = hand.moved(
        hand.definitions(rng)[key], hand.random_rotation(rng), 2 * rng.normal(size=3)
    )
    return np.reshape(twists, (-1, 6)) * [1, 1, 1, 20, 20, 20]
