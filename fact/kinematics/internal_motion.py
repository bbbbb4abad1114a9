"""How each body can move while ground and stage are held.

Motions are rows of displacements `[v, Lω]`, six numbers for each body, as in `fronts`.
"""

import numpy as np

from fact.kinematics.fronts import LEAST_STRENGTH, BodyFrames, Front, strengthening
from fact.kinematics.network import Network
from spacelib import Frame, FreedomSpace
from spacelib.screws import swap_halves
from spacelib.vectors import Array, norm


def loose_bodies(network: Network) -> dict[str, FreedomSpace]:
    """Each body that can move while the network's two ends are held, with its motions.

    It is the reduction in reverse: each step learns how its boundary can move, and so its inside.
    """
    if not network.internal_dof:
        return {}
    tolerance = network.frame.tolerance
    boundary_motions: dict[Front, Array] = {}
    found: dict[str, tuple[Array, BodyFrames]] = {}
    for front in reversed(network.fronts):
        if front.layout:
            continue
        boundary = boundary_motions.pop(front, np.zeros((0, 6 * len(front.bodies))))
        if len(front.bodies) == 1 and front.bodies[0] in found:  # it hangs from that body alone
            boundary = _restated(*found[front.bodies[0]], front.frames)
        motions = _all_motions(front, boundary)
        negligible = tolerance * max(1.0, norm(motions).max(initial=0))

        bodies = front.inner + front.bodies
        columns = {body: index for index, body in enumerate(bodies)}
        frames = front.inner_frames.followed_by(front.frames)
        by_body = motions.reshape(len(motions), len(bodies), 6)
        for index, body in enumerate(front.inner):
            own = _significant(by_body[:, index], negligible)
            if len(own):
                found[body] = own, frames.take([index])
        for child in front.children:
            if child.layout:
                continue
            shared = [columns[body] for body in child.bodies]
            rows = by_body[:, shared].reshape(len(motions), 6 * len(shared))
            rows = _significant(rows, negligible)
            boundary_motions[child] = _restated(rows, frames.take(shared), child.frames)
    return {
        body: _space(*found[body], tolerance) for body in network.design.body_names if body in found
    }


def _all_motions(front: Front, boundary: Array) -> Array:
    """The motions (n, 6 · (inner + bodies)) of a front, given those of its boundary."""
    with_boundary = np.hstack([boundary @ front.inner_response, boundary])
    boundary_at_rest = np.zeros((len(front.loose_motions), boundary.shape[1]))
    return np.vstack([with_boundary, np.hstack([front.loose_motions, boundary_at_rest])])


def _significant(motions: Array, negligible: float) -> Array:
    """Orthogonal rows with the same span, without those whose size is negligible."""
    _, sizes, directions = np.linalg.svd(motions, full_matrices=False)
    return np.asarray((sizes[:, None] * directions)[sizes > negligible])


def _restated(motions: Array, old: BodyFrames, new: BodyFrames) -> Array:
    """Motions in other frames, scaled so that none fades on its way through many steps."""
    restated = new.displacements_from(old, motions)
    return strengthening(restated, LEAST_STRENGTH) @ restated


def _space(motions: Array, frames: BodyFrames, tolerance: float) -> FreedomSpace:
    """The freedom space of one body, from its motions (n, 6) in its frame."""
    frame = Frame(tuple(frames.origins[0].tolist()), float(frames.sizes[0]), tolerance)
    return FreedomSpace(frame.to_world(swap_halves(motions)), frame=frame)
