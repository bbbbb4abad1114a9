"""The 50 types written out from their definitions, with no help from the package."""

import numpy as np
from scipy.spatial.transform import Rotation

X, Y, Z = np.eye(3)


def screw(axis, pitch=0.0, at=(0, 0, 0)):
    axis = np.asarray(axis, float) / np.linalg.norm(axis)
    return np.r_[axis, np.cross(at, axis) + pitch * axis]


def slide(direction):
    return np.r_[0, 0, 0, direction].astype(float)


def reciprocal(rows):
    rows = np.reshape(rows, (-1, 6))
    return np.roll(np.linalg.svd(rows)[2][len(rows) :], 3, axis=1)


def definitions(rng):
    """{(dof, number): twists}, with random pitches and angles well away from special values."""
    p, q, r = rng.choice([-1, 1]) * rng.permutation([0.25, 0.55, 0.9]) * rng.uniform(0.8, 1.1)
    angle = rng.uniform(0.45, 1.1)
    oblique = np.cos(angle) * X + np.sin(angle) * Y
    skew = np.cos(angle) * Y + np.sin(angle) * Z

    def pitches(*values):
        return [screw(axis, pitch) for axis, pitch in zip((X, Y, Z), values, strict=False)]

    table = {
        (0, 1): [],
        (1, 1): pitches(0),
        (1, 2): pitches(p),
        (1, 3): [slide(X)],
        (2, 1): pitches(0, 0),
        (2, 2): [screw(X), slide(Y)],
        (2, 3): pitches(p, -q),
        (2, 4): pitches(p, p),
        (2, 5): [screw(X, p), slide(Y)],
        (2, 6): pitches(0, p),
        (2, 7): pitches(p, q),
        (2, 8): [screw(X, p), slide(X)],
        (2, 9): [screw(X, p), slide(oblique)],
        (2, 10): [slide(X), slide(Y)],
        (3, 1): [*pitches(0, 0), slide(Z)],
        (3, 2): [screw(X), slide(Y), slide(Z)],
        (3, 3): pitches(0, 0, 0),
        (3, 4): [*pitches(0, q), slide(skew)],
        (3, 5): [*pitches(p, q), slide(skew)],
        (3, 6): [*pitches(p, -q), slide(Z)],
        (3, 7): pitches(p, p, -q),
        (3, 8): pitches(p, q, -r),
        (3, 9): pitches(p, 0, -q),
        (3, 10): pitches(p, q, 0),
        (3, 11): pitches(p, q, r),
        (3, 12): pitches(0, 0, p),
        (3, 13): pitches(p, p, 0),
        (3, 14): pitches(p, p, q),
        (3, 15): [*pitches(0, p), slide(Z)],
        (3, 16): [*pitches(p, q), slide(Z)],
        (3, 17): [*pitches(p, p), slide(Z)],
        (3, 18): [screw(X, p), slide(Y), slide(Z)],
        (3, 19): pitches(p, p, p),
        (3, 20): [slide(X), slide(Y), slide(Z)],
        (3, 21): [screw(X, p), slide(X), slide(Z)],
        (3, 22): [screw(X, p), slide(oblique), slide(Z)],
    }
    table = {key: np.reshape(rows, (-1, 6)) for key, rows in table.items()}
    return table | {(6 - d, n): reciprocal(rows) for (d, n), rows in table.items() if d < 3}


KEYS = sorted(definitions(np.random.default_rng(0)))

# From Hopkins's chart: the types inside its "parallel pyramid".
PARALLEL = [key for key in KEYS if key[1] <= {0: 1, 1: 3, 2: 9, 3: 9, 4: 3, 5: 1, 6: 0}[key[0]]]


def random_rotation(rng):
    return Rotation.from_quat(rng.normal(size=4)).as_matrix()


def moved(rows, rotation, shift, scale=1.0):
    """Screws after x → scale · (rotation · x + shift)."""
    axes = rows[:, :3] @ rotation.T
    return np.hstack([axes, scale * (rows[:, 3:] @ rotation.T + np.cross(shift, axes))])


def random_pose(rows, rng, scale=1.0, reach=1.0):
    """The same type somewhere else, at another scale, in another basis."""
    mix = np.linalg.qr(rng.normal(size=(len(rows), len(rows))))[0] * rng.uniform(0.2, 5, len(rows))
    return mix @ moved(rows, random_rotation(rng), reach * rng.normal(size=3), scale)


def random_line(twists, rng):
    """A point and a direction of a random line reciprocal to the twists, or None this time.

    A line is a wrench of zero pitch, so a random pencil of wrenches holds up to two.
    """
    wrenches = reciprocal(twists)
    values, vectors = np.linalg.eigh(
        wrenches[:, :3] @ wrenches[:, 3:].T + wrenches[:, 3:] @ wrenches[:, :3].T
    )
    weights = rng.normal(size=len(values))
    up, down = values > 1e-9, values < -1e-9
    if up.any() and down.any():
        weights[up] /= np.sqrt(values[up] @ weights[up] ** 2)
        weights[down] /= np.sqrt(-values[down] @ weights[down] ** 2)
    else:
        weights[up | down] = 0
    force, moment = np.split(vectors @ weights @ wrenches, 2)
    if np.linalg.norm(force) < 1e-6 or np.linalg.norm(moment) > 1.3 * np.linalg.norm(force):
        return None
    return np.cross(force, moment) / (force @ force), force / np.linalg.norm(force)


def margin(ends):
    """Singular values of the wires' unit wrenches in their own frame, over the largest."""
    ends = ends - ends.mean(axis=(0, 1))
    ends = ends / np.sqrt((ends**2).sum(-1).mean())
    rows = np.hstack([ends[:, 1] - ends[:, 0], np.cross(ends[:, 0], ends[:, 1])])
    values = np.linalg.svd(rows / np.linalg.norm(rows, axis=1)[:, None], compute_uv=False)
    return values / values[0]


def wire_layout(key, rng, redundant=0, least_margin=0.1, length=(30, 60)):
    """Ends (n, 2, 3) of wires about 100 mm across that leave this type, and its twists."""
    while True:
        twists = moved(definitions(rng)[key], random_rotation(rng), 0.2 * rng.normal(size=3))
        ends = []
        for _ in range(200):
            if line := random_line(twists, rng):
                point, direction = line
                near = 40 * point + rng.uniform(-5, 25) * direction
                ends.append([near + rng.uniform(*length) * direction, near])
            if len(ends) == 6 - key[0] + redundant:
                if margin(np.array(ends))[5 - key[0]] >= least_margin:
                    return np.array(ends), twists * [1, 1, 1, 40, 40, 40]
                break
