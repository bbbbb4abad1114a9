"""Systems of up to three screws, and how far they are from each special case.

A *measure* is a distance, in the frame of the space, to the nearest space of which something is
true. All are of first order in a misplacement, so one tolerance serves them all. Each takes one
system and gives a number, or takes a stack and gives one for each system.
"""

from collections.abc import Callable
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spacelib.jacobi import eigh, eigvalsh, is_large_stack
from spacelib.vectors import Array, cross, dot, norm, unit

LOWER_PAIR, UPPER_PAIR, OUTER_PAIR = range(3)
"""The places in `ScrewSystem.pitch_gaps`."""


class ScrewSystem:
    """Orthonormal screws `[omega, v]`, each half (..., n, 3), with the translations last.

    The rows of `omega` are perpendicular to each other, and their lengths descend.
    """

    def __init__(self, omega: Array, v: Array) -> None:
        self.omega = omega
        self.v = v
        self.omega_size = norm(omega)
        self._pitch_signs: dict[int, Array] = {}

    @classmethod
    def of(cls, basis: Array) -> Self:
        """The system that is spanned by orthonormal screws (..., n, 6)."""
        omega = basis[..., :3]
        if basis.shape[-2] <= 1:
            return cls(omega, basis[..., 3:])
        if is_large_stack(basis):
            combinations = eigh(-omega @ omega.swapaxes(-1, -2).copy())[1]
        else:  # slower, but it tells an ω of 1e-9 from none
            combinations = np.linalg.svd(omega, full_matrices=False)[0]
        rows = combinations.swapaxes(-1, -2) @ basis
        return cls(rows[..., :3], rows[..., 3:])

    def take(self, chosen: NDArray[np.bool_]) -> "ScrewSystem":
        """The chosen systems of a stack."""
        if chosen.all():
            return self
        subset = ScrewSystem(self.omega[chosen], self.v[chosen])
        subset._pitch_signs = {k: signs[chosen] for k, signs in self._pitch_signs.items()}
        return subset

    def pitch_form(self, k: int) -> Array:
        """The symmetric matrix (..., k, k) of ω·v on the first k screws: the Klein form."""
        product = self.omega[..., :k, :] @ self.v[..., :k, :].swapaxes(-1, -2).copy()
        if k == 1:
            return product
        return (product + product.swapaxes(-1, -2)) / 2

    def pitch_signs(self, k: int) -> Array:
        """The ascending eigenvalues (..., k) of `pitch_form`.

        Each has the sign of a principal pitch, and says how far that pitch is from zero.
        """
        if k not in self._pitch_signs:
            self._pitch_signs[k] = eigvalsh(self.pitch_form(k))
        return self._pitch_signs[k]

    def principal_screws(self, k: int) -> tuple[Array, Array, Array]:
        """Ascending pitches (..., k), unit axes and moments (..., k, 3), of the first k screws."""
        sizes = self.omega_size[..., :k, None]
        pitches, combinations = eigh(self.pitch_form(k) / sizes / sizes.swapaxes(-1, -2))
        combinations = (combinations / sizes).swapaxes(-1, -2)
        return pitches, combinations @ self.omega[..., :k, :], combinations @ self.v[..., :k, :]

    def pitch_gaps(self, k: int) -> Array:
        """How far (..., 3) the lower, upper and outer two of k principal pitches are from equal."""
        pitches, _, v = self.principal_screws(k)
        rates = 1 + dot(v, v)  # a tilt of ε changes a pitch by ε(1 + v²)
        low = [0, -2, 0]
        high = [1, -1, -1]
        gaps = pitches[..., high] - pitches[..., low]
        return gaps / np.hypot(rates[..., low], rates[..., high])

    @property
    def lean(self) -> Array:
        """ω·t (..., n - 1) of each other screw, with t the last screw taken as a translation."""
        return dot(self.omega[..., :-1, :], self.v[..., -1:, :])

    @property
    def normal(self) -> Array:
        """The normal (..., 3) to the last two screws, taken as translations."""
        return cross(self.v[..., -2, :], self.v[..., -1, :])


Measure: TypeAlias = Callable[[ScrewSystem], Array]


def _outright(is_true: NDArray[np.bool_]) -> Array:
    """The distance for a question that cannot be a close call: 0 for yes, infinite for no."""
    return np.where(is_true, 0.0, np.inf)


def translations(count: int) -> Measure:
    """The distance to holding at least `count` independent translations."""

    def measure(system: ScrewSystem) -> Array:
        return system.omega_size[..., -count]

    return measure


def zero_pitches(count: int, of: int) -> Measure:
    """The distance to having `count` zeros among the `of` principal pitches."""

    def measure(system: ScrewSystem) -> Array:
        distances = np.abs(system.pitch_signs(of))
        distances.sort(axis=-1)
        return distances[..., count - 1]

    return measure


def mixed_signs(of: int) -> Measure:
    """Whether the `of` principal pitches differ in sign, given that none is near zero."""

    def measure(system: ScrewSystem) -> Array:
        signs = system.pitch_signs(of)
        return _outright(signs[..., 0] * signs[..., -1] < 0)

    return measure


def equal_pitches(of: int) -> Measure:
    """The distance to having all the `of` principal pitches equal."""

    def measure(system: ScrewSystem) -> Array:
        return system.pitch_gaps(of)[..., OUTER_PAIR]

    return measure


def middle_pitch_zero(system: ScrewSystem) -> Array:
    """Given that one of three pitches is zero: whether the other two differ in sign."""
    return _outright(np.abs(system.pitch_signs(3)).argmin(axis=-1) == 1)


def like_signed_pair_equal(system: ScrewSystem) -> Array:
    """The distance to equality of those two of three pitches that have the same sign."""
    gaps = system.pitch_gaps(3)
    middle_is_positive = system.pitch_signs(3)[..., 1] > 0
    return np.where(middle_is_positive, gaps[..., UPPER_PAIR], gaps[..., LOWER_PAIR])


def any_pair_equal(system: ScrewSystem) -> Array:
    """The distance to having two of three pitches equal."""
    gaps = system.pitch_gaps(3)
    return np.minimum(gaps[..., LOWER_PAIR], gaps[..., UPPER_PAIR])


def translation_perpendicular(system: ScrewSystem) -> Array:
    """The distance to having the one translation perpendicular to every axis."""
    return norm(system.lean)


def translation_along_axis(system: ScrewSystem) -> Array:
    """The distance to having the one translation along the one axis."""
    return norm(cross(system.omega[..., 0, :], system.v[..., 1, :]))


def axis_normal_to_translations(system: ScrewSystem) -> Array:
    """The distance to having the one axis normal to the two translations."""
    return norm(cross(system.omega[..., 0, :], system.normal))


def axis_in_plane_of_translations(system: ScrewSystem) -> Array:
    """The distance to having the one axis in the plane of the two translations."""
    return np.abs(dot(system.omega[..., 0, :], system.normal))


def perpendicular_pitch_zero(system: ScrewSystem) -> Array:
    """The distance to zero pitch, for the one axis that is perpendicular to the translation."""
    lean = system.lean
    leaning = unit(lean)
    perpendicular = np.stack([-leaning[..., 1], leaning[..., 0]], -1)
    row = (system.pitch_form(2) @ perpendicular[..., None])[..., 0]
    # The less the axes lean, the further a misplacement rotates that direction.
    rate = np.hypot(1, 2 * dot(row, leaning) / norm(lean))
    return np.abs(dot(row, perpendicular)) / rate
