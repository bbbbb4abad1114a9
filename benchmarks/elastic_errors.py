"""The errors of `analyze` against the recorded CalculiX figures, in per cent."""

import sys
from itertools import groupby
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import accuracy
from accuracy import recorded

STRESS_GROUPS = "stresses", "broad_stresses", "random_stresses", "fresh_stresses"


def show(name: str, errors: object) -> None:
    print(f"  {name:<28}", *(f"{100 * error:+6.2f}" for error in np.ravel(errors)))


def main() -> None:
    print("Stiffness: the worst entry of each case")
    blades = recorded("blade_stiffness", "cases")
    show("reference blades", sorted(map(accuracy.reference_blade_error, blades)))
    for kind, cases in groupby(recorded("calculix", "stiffness"), lambda case: case["name"]):
        errors = [
            accuracy.stiffness_error(accuracy.analysed(c).stiffness, c["stiffness"]) for c in cases
        ]
        show(kind, sorted(errors))
    print("Tapers, steps and ribbons: the worst entry, and the worst of eight frequencies")
    for case in recorded("shapes", "shapes"):
        stiffness = accuracy.stiffness_error(accuracy.analysed(case).stiffness, case["stiffness"])
        show(case["name"], [stiffness, max(accuracy.frequency_errors(case), key=abs)])
    for title, cases, measure in (
        (
            "The peak stress in a fillet, under fx, fy, fz and mx",
            [case for group in STRESS_GROUPS for case in recorded("shapes", group)],
            accuracy.stress_errors,
        ),
        (
            "The first eight frequencies: reference",
            recorded("modes", "cases"),
            accuracy.frequency_errors,
        ),
        ("The same, for other designs", recorded("calculix", "modes"), accuracy.frequency_errors),
        (
            "The same, against elastic bodies",
            recorded("calculix", "whole_modes"),
            accuracy.frequency_errors,
        ),
        ("Buckling", recorded("calculix", "buckling"), accuracy.buckling_error),
        (
            "Buckling of the whole part",
            recorded("calculix", "whole_buckling"),
            accuracy.buckling_error,
        ),
    ):
        print(title)
        for case in cases:
            show(case.get("name") or case["design"]["name"], measure(case))


if __name__ == "__main__":
    main()
