"""`fact materials`."""

from json import dumps
from typing import Any

from fact.model.material_data import HANDBOOK_TABLE, LISTED
from fact.model.material_table import MATERIALS
from fact.values import two_digits

_NAME_WIDTH = 19

_COLUMNS = {
    "young_gpa": ("E", "GPa"),
    "poisson": ("Poisson", ""),
    "density_kg_m3": ("Density", "kg/m3"),
    "yield_mpa": ("Sy", "MPa"),
    "expansion_ppm_k": ("Expansion", "ppm/K"),
    "yield_strain": ("Sy/E", "x 1000"),
    "resilience_kj_m3": ("Resilience", "kJ/m3"),
}
"""The two lines of the heading of each column."""


def materials(*, json: bool = False, sources: bool = False) -> None:
    """List the materials that a design can name, with strength over modulus and resilience.

    Parameters
    ----------
    json
        Print JSON for programs.
    sources
        List instead each strength in tension and in compression, with its source.
    """
    if json:
        print(dumps([_data(name) for name in MATERIALS], indent=2))
    elif sources:
        _print_sources()
    else:
        _print_table()


def _data(name: str) -> dict[str, Any]:
    material, listed = MATERIALS[name], LISTED[name]
    return {
        "name": name,
        **material._asdict(),
        "yield_strain": material.yield_strain,
        "resilience_kj_m3": material.resilience_kj_m3,
        "handbook": listed.tension_source == HANDBOOK_TABLE,
        "tension_mpa": listed.tension_mpa,
        "compression_mpa": listed.compression_mpa,
        "source": f"Tension: {listed.tension_source}. Compression: {listed.compression_source}.",
    }


def _print_sources() -> None:
    for name, listed in LISTED.items():
        compression = "taken as in tension"
        if listed.compression_mpa:
            compression = f"{listed.compression_mpa:g} MPa"
        print(name)
        print(f"  Tension, {listed.tension_mpa:g} MPa: {listed.tension_source}.")
        print(f"  Compression, {compression}: {listed.compression_source}.")


def _print_table() -> None:
    for line in zip(*_COLUMNS.values(), strict=True):
        print(" " * _NAME_WIDTH + "".join(f"{heading:>11}" for heading in line))
    for name in MATERIALS:
        row = _data(name)
        row["yield_strain"] = two_digits(1000 * row["yield_strain"])
        row["resilience_kj_m3"] = two_digits(row["resilience_kj_m3"])
        label = f"{name} *" if row["yield_mpa"] < row["tension_mpa"] else name
        print(label.ljust(_NAME_WIDTH) + "".join(f"{row[key]:>11g}" for key in _COLUMNS))
    print("\nSy is the lesser of the strengths in tension and compression; * marks compression.")
    print("All are typical values: for a real part, take those of its supplier.")
    print("'fact materials --sources' gives the source of each strength.")
