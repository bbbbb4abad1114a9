"""Euler's elastica in elliptic integrals, for a beam of unit length and rigidity.

The slope β from the direction of compression swings as a pendulum does: sin(β/2) = k cos χ. Here
χ is the Handbook's amplitude φ, counted back from an inflection; the code calls it the phase.
Carlson's forms of the integrals keep their digits both for a beam that is nearly straight and for
one that is pulled taut.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.special import ellipj, elliprd, elliprf, expit

from spacelib.vectors import Array


@dataclass(frozen=True, eq=False)
class Elastica:
    """A bent beam, from its root along x to its tip. Points and forces are complex numbers."""

    k: Array
    """The modulus of the elliptic integrals."""
    complement: Array
    """√(1 - k²), which k alone cannot give when it is near 1."""
    root: Array
    tip: Array
    """The phases χ at the root and at the tip. The phase falls along the beam."""
    axial_compliance: Array | float = 0.0
    """The strain under a unit force. It lengthens the beam, and leaves its curvature as it is."""

    @classmethod
    def with_slope(
        cls, slope: Array, logit: Array, end_phases: Callable[[Array], tuple[Array, Array]]
    ) -> Self:
        """The curve that has β = `slope` at some phase, and whose modulus is set by `logit`.

        As `logit` runs from -∞ to ∞, k² rises from the least that can reach this slope to 1.
        `end_phases` takes the phase of that slope, and returns those of the root and the tip.
        """
        fraction, remainder = expit(logit), expit(-logit)
        sine, cosine = np.sin(slope / 2), np.cos(slope / 2)
        phase = np.arctan2(cosine * np.sqrt(fraction), sine)
        k = np.sqrt(sine**2 + cosine**2 * fraction)
        return cls(k, cosine * np.sqrt(remainder), *end_phases(phase))

    def _delta(self, phase: Array) -> Array:
        """Δ = √(1 - k² cos²χ)."""
        return np.hypot(self.complement, self.k * np.sin(phase))

    def _integral(self, phase: Array, second_kind: bool = False) -> Array:
        """∫ dχ / Δ from 0 to `phase`, or for the second kind ∫ sin²χ dχ / Δ."""
        half_waves = np.round(phase / np.pi)
        reduced = phase - np.pi * half_waves
        m1 = self.complement**2

        def carlson(sine: Any, cosine: Any) -> Any:
            arguments = m1 * cosine**2, m1 + (self.k * sine) ** 2, m1
            if second_kind:
                return m1 * elliprd(*arguments) * sine**3 / 3
            return sine * elliprf(*arguments)

        integral = carlson(np.sin(reduced), np.cos(reduced))
        if half_waves.any():
            integral = integral + 2 * half_waves * carlson(1, 0)
        return np.asarray(integral)

    @cached_property
    def sqrt_force(self) -> Array:
        """The square root of the size of the force: the Handbook's √α."""
        return self._integral(self.root) - self._integral(self.tip)

    def slope(self, phase: Array) -> Array:
        """The angle β of the beam from the direction of compression, at a phase."""
        return np.asarray(2 * np.arctan2(self.k * np.cos(phase), self._delta(phase)))

    def curvature(self, phase: Array) -> Array:
        """The curvature at a phase. It equals the bending moment."""
        return np.asarray(2 * self.k * self.sqrt_force * np.sin(phase))

    def _from_inflection(self, phase: Array) -> Any:
        """∫ (1 + strain) exp(iβ) du from the inflection to a phase, where du = dχ / Δ."""
        m, sine = self.k**2, np.sin(phase)
        # These are the integrals of Δ⁰, Δ² and Δ⁴ over u.
        delta_0 = self._integral(phase)
        delta_2 = self.complement**2 * delta_0 + m * self._integral(phase, second_kind=True)
        unstretched = 2 * delta_2 - delta_0 + 2j * self.k * sine
        if not np.any(self.axial_compliance):
            return unstretched
        delta_4 = 2 * (2 - m) * delta_2 - self.complement**2 * delta_0
        delta_4 = (delta_4 - m * sine * np.cos(phase) * self._delta(phase)) / 3
        along = 4 * delta_4 - 4 * delta_2 + delta_0
        across = 2 * self.k * sine * (1 - 2 * m + 2 / 3 * m * sine**2)
        return unstretched - self.axial_compliance * self.sqrt_force**2 * (along + 1j * across)

    def chord(self, phase: Array) -> Any:
        """The vector from the root to a phase, with the direction of compression as x."""
        return (self._from_inflection(self.root) - self._from_inflection(phase)) / self.sqrt_force

    def position(self, phase: Array) -> Any:
        """The vector from the root to a phase, with the direction of the root as x."""
        return self.chord(phase) * np.exp(-1j * self.slope(self.root))

    @property
    def force(self) -> Any:
        """The force on the tip, with the direction of the root as x."""
        return -(self.sqrt_force**2) * np.exp(-1j * self.slope(self.root))

    def shape(self, fractions: Array) -> Any:
        """The points (..., n) at `fractions` (n,) of the length: on the curve, however taut."""
        parameters = self.k, self.complement, self.root, self.tip, self.axial_compliance
        curve = Elastica(*(np.asarray(each)[..., None] for each in parameters))
        quarter_wave = curve._integral(np.array(np.pi / 2))
        u = curve._integral(curve.root) - curve.sqrt_force * fractions
        half_waves = np.round(u / (2 * quarter_wave))
        sn, cn, *_ = ellipj(u - 2 * quarter_wave * half_waves, np.minimum(curve.k**2, 1))
        phases = np.pi * half_waves + np.arctan2(curve.complement * sn, np.abs(cn))
        phases = np.clip(np.nan_to_num(phases), curve.tip, curve.root)
        phases = np.where(fractions == 0, curve.root, phases)
        phases = np.where(fractions == 1, curve.tip, phases)
        return curve.position(phases)
