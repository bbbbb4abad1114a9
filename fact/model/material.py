"""What the flexures are made of."""

from dataclasses import dataclass

from fact import values
from fact.values import Record, entry


@dataclass(frozen=True, kw_only=True)
class Material(Record):
    """An isotropic elastic material."""

    KIND = "material"

    young_gpa: float | None = entry(values.positive, default=None)
    poisson: float | None = entry(values.between(-0.999, 0.499), default=None)
    density_kg_m3: float | None = entry(values.positive, default=None)
    yield_mpa: float | None = entry(values.positive, default=None)
    """The lesser of the strengths in tension and in compression, since a flexure bends."""
    expansion_ppm_k: float | None = entry(values.number, default=None)
    """Thermal expansion, in millionths per kelvin."""
