"""`fact materials`."""

from json import dumps

from fact.model.material_table import HANDBOOK, MATERIALS

_COLUMNS = {
    "young_gpa": ("E", "GPa"),
    "poisson": ("Poisson", ""),
    "density_kg_m3": ("Density", "kg/m3"),
    "yield_mpa": ("Sy", "MPa"),
    "expansion_ppm_k": ("Expansion", "ppm/K"),
    "yield_strain": ("Sy/E", "x 1000"),
    "resilience_kj_m3": ("Resilience", "kJ/m3"),
}


def materials(*, json: bool = False) -> None:
    """List the materials that a design can name, with strength over modulus and resilience.

    Parameters
    ----------
    json
        Print JSON for programs.
    """
    rows = {
        name: each._asdict()
        | {"yield_strain": each.yield_strain, "resilience_kj_m3": each.resilience_kj_m3}
        for name, each in MATERIALS.items()
    }
    if json:
        print(
            dumps(
                [{"name": n, **row, "handbook": n in HANDBOOK} for n, row in rows.items()], indent=2
            )
        )
        return
    for line in zip(*_COLUMNS.values(), strict=True):
        print(" " * 19 + "".join(f"{heading:>11}" for heading in line))
    for name, row in rows.items():
        row["yield_strain"] = float(f"{1000 * row['yield_strain']:.2g}")
        row["resilience_kj_m3"] = float(f"{row['resilience_kj_m3']:.2g}")
        print(
            f"{name + ' *' * (name in HANDBOOK):<19}"
            + "".join(f"{row[key]:>11g}" for key in _COLUMNS)
        )
    print("\nAll are typical values: for a real part, take those of its supplier.")
    print("* E and Sy are from Table 1.1 of the Handbook of Compliant Mechanisms (Wiley, 2013).")
