"""What is joined to what."""

import numpy as np
from numpy.typing import NDArray

from fact.model.design import Design


def neighbours(design: Design) -> dict[str, set[str]]:
    """For each body, the bodies to which an element joins it directly."""
    found: dict[str, set[str]] = {body: set() for body in design.body_names}
    for first, second in (element.between for element in design.elements):
        found[first].add(second)
        found[second].add(first)
    return found


def joined_to(design: Design, body: str) -> set[str]:
    """The bodies that some chain of elements joins to this one, and itself."""
    adjacent = neighbours(design)
    reached = {body}
    waiting = [body]
    while waiting:
        new = adjacent[waiting.pop()] - reached
        reached |= new
        waiting += new
    return reached


def linked(groups: NDArray[np.intp], members: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    """For each of `count` items, the least item that it is linked to through common groups.

    `groups` and `members` have the same shape (n,): the item members[i] is in the group groups[i].
    """
    labels = np.arange(count)
    while True:
        least_in_group = np.full(groups.max(initial=0) + 1, count)
        np.minimum.at(least_in_group, groups, labels[members])
        merged = labels.copy()
        np.minimum.at(merged, labels[members], least_in_group[groups])
        # A label is an item, whose own label may have fallen too. Follow each chain to its end.
        while not np.array_equal(merged, merged[merged]):
            merged = merged[merged]
        if np.array_equal(merged, labels):
            return labels
        labels = merged
