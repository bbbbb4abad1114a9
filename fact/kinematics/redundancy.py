"""Which elements repeat each other's constraints, and the loads that they would lock in."""

from dataclasses import dataclass, field

import numpy as np

from fact.kinematics.circuits import Circuit, Index, circuits
from fact.kinematics.network import Network
from spacelib import Wrench
from spacelib.vectors import Array, first_largest

MOST_LOADS = 6
"""A set lists at most so many of its loads, since a lattice has thousands."""

_INDEPENDENT_IN_TOLERANCES = 5
"""Loads on an element are independent if they differ by more than so many tolerances."""


@dataclass(frozen=True)
class RedundantSet:
    """Elements that can load each other with no load from outside, and load no others."""

    elements: tuple[str, ...]
    count: int
    """How many of their constraints are redundant."""
    removable: tuple[str, ...]
    """Those of which any one can go without freeing a motion."""
    loads: tuple[dict[str, Wrench], ...]
    """Independent loads that a misfit would lock in, the six simplest at most. Each gives the
    wrench that an element puts on its second body, to an arbitrary common scale."""


@dataclass(eq=False)
class _Group:
    """Elements and the circuits that join them, each by its index."""

    elements: set[int] = field(default_factory=set)
    circuits: list[int] = field(default_factory=list)


def redundant_sets(network: Network) -> list[RedundantSet]:
    """The redundant sets of a network, in the order of their first elements."""
    if not network.redundant:
        return []
    names = network.design.names
    owners = network.owners
    wrenches = _wrenches(network)
    found = circuits(network)
    needed = _needed_elements(found, owners, network.frame.tolerance)
    sets = []
    for group in _groups(found, owners):
        members = sorted(group.elements)
        own = [found[index] for index in sorted(group.circuits)]
        simplest = sorted(own, key=lambda circuit: len(circuit.rows))[:MOST_LOADS]
        sets.append(
            RedundantSet(
                elements=tuple(names[index] for index in members),
                count=len(own),
                removable=tuple(names[index] for index in members if index not in needed),
                loads=tuple(_load(circuit, wrenches, owners, names) for circuit in simplest),
            )
        )
    return sets


def _groups(found: list[Circuit], owners: Index) -> list[_Group]:
    """Circuits that share an element belong to one group."""
    group_of: dict[int, _Group] = {}
    for index, circuit in enumerate(found):
        elements = set(owners[circuit.rows].tolist())
        met = {group_of[element] for element in elements if element in group_of}
        # The largest group takes in the others, so that few elements have to move.
        group = max(met, key=lambda each: len(each.elements), default=_Group())
        joining = elements - group.elements
        for other in met - {group}:
            joining |= other.elements
            group.circuits += other.circuits
        group.elements |= joining
        group.circuits.append(index)
        group_of.update(dict.fromkeys(joining, group))
    return sorted(set(group_of.values()), key=lambda group: min(group.elements))


def _wrenches(network: Network) -> Array:
    """Each constraint as a wrench (n, 6) on its own element's second body, about the origin."""
    wrenches = []
    for layout in network.layouts:
        rows = layout.frame.to_world(layout.rows)
        for index, element in enumerate(layout.elements):
            if element.between != layout.bodies:
                rows[layout.owners == index] *= -1
        wrenches.append(rows)
    return np.concatenate(wrenches)


def _load(circuit: Circuit, wrenches: Array, owners: Index, names: list[str]) -> dict[str, Wrench]:
    """A circuit's wrench in each element. The largest component of the first is made positive."""
    weights = circuit.loads / np.abs(circuit.loads).max()
    parts = weights[:, None] * wrenches[circuit.rows]
    totals: dict[int, Array] = {}
    for owner, part in zip(owners[circuit.rows].tolist(), parts, strict=True):
        totals[owner] = totals[owner] + part if owner in totals else part
    first = totals[min(totals)].tolist()
    size = max(map(abs, first))
    largest = first[first_largest([abs(component) / size for component in first])]
    if largest < 0:
        totals = {owner: -total for owner, total in totals.items()}
    return {names[owner]: Wrench(totals[owner]) for owner in sorted(totals)}


def _needed_elements(found: list[Circuit], owners: Index, tolerance: float) -> set[int]:
    """The elements that are in a circuit, but whose removal would free a motion.

    An element can go if the circuits load its constraints in every independent way. One with a
    single constraint always can.
    """
    constraint_counts = np.bincount(owners)
    if constraint_counts.max() == 1:
        return set()
    # The circuits as the entries of a sparse matrix, sorted by element.
    rows = np.concatenate([circuit.rows for circuit in found])
    loads = np.concatenate([circuit.loads for circuit in found])
    numbers = np.arange(len(found)).repeat([len(circuit.rows) for circuit in found])
    order = owners[rows].argsort(kind="stable")
    ends = np.bincount(owners[rows]).cumsum().tolist()

    needed = set()
    for element, (start, end) in enumerate(zip([0, *ends], ends, strict=False)):
        count = constraint_counts[element]
        if start == end or count == 1:
            continue
        entries = order[start:end]
        own_numbers, own_rows = numbers[entries], rows[entries]
        matrix = np.zeros((len(entries), count))  # a row for each circuit, and the rest zero
        matrix[own_numbers.searchsorted(own_numbers), own_rows - own_rows.min()] = loads[entries]
        if np.linalg.matrix_rank(matrix, tol=_INDEPENDENT_IN_TOLERANCES * tolerance) < count:
            needed.add(element)
    return needed
