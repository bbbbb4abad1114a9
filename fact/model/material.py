"""What the flexures are made of."""

from __future__ import annotations

from dataclasses import dataclass

from fact import values
from fact.values import Record, entry


@dataclass(frozen=True, kw_only=True)
class Material(Record):
    """An isotropic elastic material. What is left out is taken from aluminium 7075.

    Parameters
    ----------
    young_gpa : float, optional
        Young's modulus, in GPa.
    poisson : float, optional
        Poisson's ratio, between -0.999 and 0.499.
    density_kg_m3 : float, optional
        In kg/m³.
    yield_mpa : float, optional
        In MPa: the lesser of the strengths in tension and in compression, since a flexure bends.
    expansion_ppm_k : float, optional
        Thermal expansion, in millionths per kelvin.

    Raises
    ------
    DesignError
        If a value is not valid. The message names its key.

    Examples
    --------
    >>> from fact import Design, Material
    >>> steel = Material(young_gpa=200, poisson=0.3, density_kg_m3=7800, yield_mpa=900)
    >>> Design(material=steel).material.young_gpa
    200.0
    """

    KIND = "material"

    young_gpa: float | None = entry(values.positive, default=None)
    poisson: float | None = entry(values.between(-0.999, 0.499), default=None)
    density_kg_m3: float | None = entry(values.positive, default=None)
    yield_mpa: float | None = entry(values.positive, default=None)
    expansion_ppm_k: float | None = entry(values.number, default=None)
