"""The order in which a system of bodies is reduced to the constraint between two of them.

Bodies in series and constraints in parallel go first, the smallest groups before the larger, each
in a frame of its own. What is interconnected is then cut in halves, and the halves in halves
(nested dissection), so that no step handles more than the bodies on a cut.

A *link* is a front between two bodies.
"""

import heapq
from collections import Counter
from itertools import count

import numpy as np

from fact.errors import DesignError
from fact.kinematics.extent import Extent
from fact.kinematics.fronts import Front, join
from fact.kinematics.layout import Layout
from spacelib import Frame

MAX_CUT = 800
"""The most bodies in one step, whose time grows with their cube."""

_LINKS_AT_ONCE = 32
"""The most links that one step joins. More are taken in groups, to keep each matrix small."""


class Reduction:
    """`fronts` holds every step, children first. The last is between the two `ends`."""

    def __init__(
        self, layouts: list[Layout], bodies: list[str], ends: tuple[str, str], fallback: Frame
    ) -> None:
        self._ends = ends
        self._fallback = fallback
        self.fronts = [Front.of(layout) for layout in layouts]
        # For each body that is left, and each of its neighbours: the links between the two.
        self._links: dict[str, dict[str, list[Front]]] = {body: {} for body in bodies}
        for front in self.fronts:
            self._add_link(front)
        self._eliminate_bodies_in_series()

        pairs = [(a, b) for a, neighbours in self._links.items() for b in neighbours if a < b]
        interconnected = [self._in_parallel(*pair) for pair in pairs if set(pair) != set(ends)]
        between_ends = []
        if ends[1] in self._links[ends[0]]:
            between_ends.append(self._in_parallel(*ends))
        if interconnected:
            core = self._dissected(interconnected)
            if len(core.bodies) == 2:  # else it does not reach both ends
                between_ends.append(core)
        self._join_in_one_frame(between_ends, inner=[], outer=list(ends))

    def _add_link(self, link: Front) -> None:
        a, b = link.bodies
        shared = self._links[a].setdefault(b, [])
        self._links[b][a] = shared
        shared.append(link)

    def _join_in_one_frame(
        self, children: list[Front], inner: list[str], outer: list[str]
    ) -> Front:
        extent = _extent_of(children)
        frames = dict.fromkeys(inner + outer, extent.frame(self._fallback))
        front = join(children, inner, frames, extent, self._fallback.tolerance)
        if len(outer) == 2:
            front.make_translations_exact(self._fallback.tolerance)
        self.fronts.append(front)
        return front

    def _in_parallel(self, a: str, b: str) -> Front:
        """One link for all those between two bodies."""
        links = self._links[a][b]
        while len(links) > 1:
            starts = range(0, len(links), _LINKS_AT_ONCE)
            groups = [links[start : start + _LINKS_AT_ONCE] for start in starts]
            links = [self._join_in_one_frame(group, inner=[], outer=[a, b]) for group in groups]
        return links[0]

    def _eliminate_bodies_in_series(self) -> None:
        """Eliminate each body that has at most two neighbours, the smallest first."""
        queue: list[tuple[float, int, str]] = []
        serial_numbers = count()
        latest_entry: dict[str, int] = {}

        def enqueue(body: str) -> None:
            neighbours = self._links[body]
            if body in self._ends or len(neighbours) > 2:
                return
            # Two links to each neighbour are enough for a size, however many there are.
            sample = [link for links in neighbours.values() for link in links[:2]]
            latest_entry[body] = next(serial_numbers)
            heapq.heappush(queue, (_extent_of(sample).radius, latest_entry[body], body))

        for body in self._links:
            enqueue(body)
        while queue:
            _, entry, body = heapq.heappop(queue)
            if entry != latest_entry[body]:  # its links have changed since
                continue
            neighbours = list(self._links[body])
            links = [self._in_parallel(body, neighbour) for neighbour in neighbours]
            front = self._join_in_one_frame(links, inner=[body], outer=neighbours)
            for neighbour in self._links.pop(body):
                del self._links[neighbour][body]
            if len(neighbours) == 2:
                self._add_link(front)
            for neighbour in neighbours:
                enqueue(neighbour)

    def _dissected(self, all_links: list[Front]) -> Front:
        """The front of interconnected links, with every body but the two ends eliminated."""
        links_on: dict[str, list[Front]] = {}
        for link in all_links:
            for body in link.bodies:
                links_on.setdefault(body, []).append(link)
        frames = {
            body: Extent.union(link.extent for link in links).frame(self._fallback)
            for body, links in links_on.items()
        }

        def reduced(links: list[Front]) -> Front:
            children = links
            if len(links) > _LINKS_AT_ONCE:
                children = [reduced(half) for half in _halves(links, frames)]
            present = {body: frames[body] for child in children for body in child.bodies}
            if len(present) > MAX_CUT:
                raise DesignError(
                    f"the bodies are too densely interconnected: {len(present):,} would have to "
                    f"be solved for at once, and the limit is {MAX_CUT}."
                )
            # A body is eliminated as soon as all its links are in one part.
            links_here = Counter(body for link in links for body in link.bodies)
            complete = [body for body in present if links_here[body] == len(links_on[body])]
            inner = [body for body in complete if body not in self._ends]
            extent = Extent.union(child.extent for child in children)
            front = join(children, inner, present, extent, self._fallback.tolerance)
            self.fronts.append(front)
            return front

        return reduced(all_links)


def _extent_of(fronts: list[Front]) -> Extent:
    """The extent of the fronts whose place matters, or of all if there are none such."""
    placed = [front for front in fronts if front.has_place and len(front.rows)]
    return Extent.union(front.extent for front in placed or fronts)


def _halves(links: list[Front], frames: dict[str, Frame]) -> list[list[Front]]:
    """The links on either side of a cut across the direction in which they spread furthest."""
    ends = np.array([[frames[body].origin for body in link.bodies] for link in links])
    middles = ends.mean(axis=1)
    longest = np.ptp(middles, axis=0).argmax()
    order = middles[:, longest].argsort(kind="stable")
    return [[links[index] for index in half] for half in np.array_split(order, 2)]
