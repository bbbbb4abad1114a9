"""Write recorded/calculix.json, the figures that the elastic model is tested against.

`python tests/support/record_calculix.py` redoes them all, in about half an hour. Arguments name
the groups to redo. The sizes are drawn at random, from fixed seeds.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

import calculix
import mechanisms
import numpy as np
import whole_part

import fact
from fact import BentBlade, Blade, Body, Box, Design, Notch, SphericalNotch, StackedBlades, Wire
from fact.files.tables import to_tables

RECORD = Path(__file__).parents[1] / "recorded" / "calculix.json"
ORIGIN = (0, 0, 0)


def drawn(rng, low, high):
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.3g}")


def flexures(kind, rng):
    """Each ends at the origin."""
    length = drawn(rng, 10, 100)
    start, thickness = (-length, 0, 0), length / drawn(rng, 10, 300)
    width = min(max(length * drawn(rng, 0.02, 3), 1.5 * thickness), 2 * length)
    plate = {"width": width, "thickness": thickness}
    profile = str(rng.choice(["circular", "corner-filleted"]))
    neck = {
        "profile": profile,
        "radius": length * (drawn(rng, 0.5, 1) if profile == "circular" else drawn(rng, 0.08, 0.5)),
    }
    if "fillet" in kind:
        plate["fillet"] = min(thickness * drawn(rng, 0.5, 4), length / 6)
    if kind == "bent blades":
        turn, leg = np.radians(rng.choice([90, 90, 45, 60, 120])), length * drawn(rng, 0.5, 2)
        corner = -leg * np.array([np.cos(turn), 0, np.sin(turn)])
        plate["width"] = max(width, 4 * thickness)
        plate["thickness"] = min(thickness, leg / 12)
        return BentBlade(corner + start, ORIGIN, corner=corner, **plate)
    return {
        "square wires": lambda: Wire(start, ORIGIN, side=thickness),
        "round wires": lambda: Wire(start, ORIGIN, diameter=thickness),
        "blades": lambda: Blade(start, ORIGIN, "z", **plate),
        "filleted blades": lambda: Blade(start, ORIGIN, "z", **plate),
        "filleted wires": lambda: Wire(
            start,
            ORIGIN,
            fillet=plate["fillet"],
            **{str(rng.choice(["side", "diameter"])): thickness},
        ),
        "notches": lambda: Notch(
            start,
            ORIGIN,
            "y",
            width=length * drawn(rng, 0.4, 5),
            thickness=length / drawn(rng, 3, 40),
            **neck,
        ),
        "spherical notches": lambda: SphericalNotch(
            start, ORIGIN, diameter=length / drawn(rng, 3, 15), **neck
        ),
        "stacked blades": lambda: StackedBlades(
            start,
            ORIGIN,
            "z",
            width=length * drawn(rng, 0.1, 0.5),
            thickness=length / drawn(rng, 40, 150),
        ),
    }[kind]()


KINDS = {
    "square wires": 6, "round wires": 4, "blades": 30, "notches": 14, "bent blades": 14,
    "filleted blades": 5, "filleted wires": 4, "spherical notches": 5, "stacked blades": 4,
}  # fmt: skip


def stiffness_cases():
    """The stage is a speck whose centre of mass is put at the end, where the loads then act."""
    for kind, count in KINDS.items():
        rng = np.random.default_rng(list(kind.encode()))
        for index in range(count):
            poisson = (0.2, 0.45)[index] if index < 2 else round(rng.uniform(0.2, 0.45), 2)
            stage = Body("stage", payload=fact.Payload(mass_kg=1e6, center=ORIGIN))
            design = Design(
                elements=[flexures(kind, rng)],
                bodies=[stage],
                material=fact.Material(poisson=poisson),
            )
            yield kind, design, {"stiffness": calculix.stiffness(design).tolist()}


def stages():
    named = {
        name: fact.example(name) for name in fact.example_names() if name != "kinematic-coupling"
    }
    for name in (
        "four-bar",
        "remote centre",
        "piston",
        "struts",
        "stacked blades",
        "square fillets",
    ):
        named[name] = mechanisms.DRAWN[name]()
    named["inclined wires"] = mechanisms.random_stage((2, 5), np.random.default_rng(1))
    named["wires in series"] = mechanisms.random_chain(np.random.default_rng(11))
    load = fact.Payload(mass_kg=0.2, center=(10, 5, 70), inertia_kg_m2=(2e-5, 3e-5, 4e-5))
    named["payload"] = replace(named["parallelogram"], bodies=[Body("stage", payload=load)])
    wide = [replace(blade, width=80) for blade in named["parallelogram"].elements]
    named["wide blades"] = Design(
        elements=wide, bodies=[Body("stage", Box(center=(0, 0, 42), size=(56, 80, 4)))]
    )
    return named


def mode_cases():
    """The masses are recorded too, so that the figures outlive a change in how bodies are grown."""
    for name, design in stages().items():
        yield (
            name,
            design,
            {"frequencies_hz": calculix.frequencies(design).tolist(), "masses": masses(design)},
        )


def masses(design):
    return {
        name: [each.mass_kg, each.center, each.inertia_kg_m2.tolist()]
        for name, each in fact.mass_properties(design).items()
    }


def buckling_cases():
    """Loads under which no body's own turning does work, which CalculiX's ties leave out."""
    named = stages()

    def at(design, point):
        return replace(
            design, bodies=[Body("stage", payload=fact.Payload(mass_kg=1e6, center=point))]
        )

    def alone(flexure):
        return at(Design(elements=[flexure]), flexure.end)

    shuttle = mechanisms.shuttle()
    cases = {
        "wire, pushed": (alone(Wire((0, 0, -40), ORIGIN, diameter=1)), "-z"),
        "narrow blade, sideways": (
            alone(Blade((0, 0, -60), ORIGIN, "x", width=6, thickness=0.4)),
            "y",
        ),
        "square blade, sideways": (
            alone(Blade((0, 0, -30), ORIGIN, "x", width=30, thickness=0.3)),
            "y",
        ),
        "parallelogram, pushed": (at(named["parallelogram"], (0, 0, 40)), "-z"),
        "parallelogram, sideways": (at(named["parallelogram"], (0, 0, 40)), "y"),
        "wide blades, sheared": (at(named["wide blades"], (0, 0, 40)), "y"),
        "four wires, pushed": (at(named["nanopositioner"], ORIGIN), "-z"),
        "shuttle, along its blades": (at(shuttle, ORIGIN), "y"),
        "shuttle, out of its plane": (at(shuttle, ORIGIN), "z"),
    }
    for name, (design, way) in cases.items():
        force = near_buckling(design, way)
        yield (
            name,
            design,
            {"force": force.tolist(), "factor": calculix.buckling_factor(design, force)},
        )


def near_buckling(design, way):
    """CalculiX finds the factors that are nearest 1, so the load must be somewhat too small."""
    unit = fact.translation(way).twist.axis
    return unit * float(f"{fact.analyze(design).loaded(unit).buckling_factor / 2:.1g}")


def whole_buckling_cases():
    named = stages() | {
        "notch": Design(elements=[Notch((0, 0, -8), ORIGIN, "y", width=4, thickness=0.4)])
    }
    for name, way in (
        ("probe", "-z"),
        ("probe", "x"),
        ("cross-pivot", "-z"),
        ("cross-pivot", "y"),
        ("screw", "-z"),
        ("notch", "-z"),
    ):
        design = named[name]
        force = near_buckling(design, way)
        factor = whole_part.buckling_factor(design, force)
        yield (
            f"{name}, along {way}",
            design,
            {"force": force.tolist(), "factor": factor, "masses": masses(design)},
        )


def whole_mode_cases():
    for name, design in list(stages().items())[:8]:
        yield (
            name,
            design,
            {"frequencies_hz": whole_part.frequencies(design).tolist(), "masses": masses(design)},
        )


GROUPS = {
    "stiffness": stiffness_cases,
    "modes": mode_cases,
    "buckling": buckling_cases,
    "whole_buckling": whole_buckling_cases,
    "whole_modes": whole_mode_cases,
}


def main(groups):
    for group in groups or GROUPS:
        cases = []
        for name, design, figures in GROUPS[group]():
            print(group, name, flush=True)
            cases.append({"name": name, "design": to_tables(design), **figures})
        write(RECORD, group, cases)


def write(file, group, cases):
    """Put one group of cases into a record, each on a line of its own."""
    record = json.loads(file.read_text()) if file.exists() else {}
    rows = (
        f'"{key}": [\n' + ",\n".join(map(json.dumps, value)) + "\n]"
        for key, value in (record | {group: cases}).items()
    )
    file.write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    main(sys.argv[1:])
