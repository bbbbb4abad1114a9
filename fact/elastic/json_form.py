"""An analysis as plain data, for programs."""

from typing import Any

from fact.elastic.results import AnalysisResults
from fact.kinematics.json_form import motion, wanted


def report(found: AnalysisResults) -> dict[str, Any]:
    """Every result of an analysis but its warnings."""
    structure = found.structure
    return {
        "units": found.design.units,
        "material": {key: float(value) for key, value in structure.material._asdict().items()},
        "bodies": {
            body: {
                "mass_kg": mass.mass_kg,
                "center": list(mass.center),
                "inertia_kg_m2": mass.inertia_kg_m2.tolist(),
            }
            for body, mass in structure.masses.items()
        },
        "stiffness": found.stiffness.tolist(),
        "compliance": found.compliance.tolist(),
        "center_of_stiffness": list(found.center_of_stiffness),
        "eigenwrenches": [
            {"wrench": each.wrench.vector.tolist(), "stiffness": each.stiffness}
            for each in found.eigenwrenches
        ],
        "eigentwists": [
            {"twist": each.twist.vector.tolist(), "stiffness": each.stiffness}
            for each in found.eigentwists
        ],
        "stiffness_ratio": found.stiffness_ratio,
        "frequencies_hz": found.frequencies_hz.tolist(),
        "modes": [
            {
                "frequency_hz": mode.frequency_hz,
                "kind": mode.kind,
                "parts": list(mode.parts),
                "motion": None if mode.twist is None else motion(mode.twist, structure.frame),
                "description": mode.description,
            }
            for mode in found.modes
        ],
        "drives": [
            vars(drive) | {"motion": wanted(drive.motion, structure.frame)}
            for drive in found.drives
        ],
        "stress_mpa": found.stress_mpa,
        "safety_factor": found.safety_factor,
        "buckling": [
            {"load_n": each.load_n, "wrench": each.wrench.vector.tolist(), "at": list(each.at)}
            for each in found.buckling
        ],
        "gravity": found.gravity.to_dict(),
        "ok": found.ok,
        "notes": list(found.notes),
    }
