import runpy
import subprocess
import sys
from contextlib import chdir
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from checkout import ROOT
from plane_stress import flexibility

import fact
from fact.topology import Port, Problem, continuum, ground_structure, simp
from fact.topology.densities import Densities, _untraced
from fact.topology.lattice import Lattice

GRIPPER = Problem(
    size=(100, 50),
    depth=5,
    material="pom",
    mirror=True,
    input=Port((0, 0), "x", stiffness=1000),
    output=Port((100, 10), "-y", stiffness=50),
    fixed=[((0, 42), (0, 50))],
    void=[((75, 0), (100, 10))],
    solid=[((80, 10), (100, 14))],
)


def solved_afresh(found, path, size):
    """The motions of the input and the output for 1 N at the input, and at its mirror image."""
    problem, ports, springs = found.problem, [], []
    for port in (problem.input, problem.output):
        for flip in np.array([(1, 1), (1, -1)])[: 1 + bool(port.at[1])]:
            ports.append((port.at * flip, port.direction * flip, 1.6))
            springs.append(port.stiffness)
    ((x0, y0), (x1, y1)) = problem.fixed[0]
    free = flexibility(
        path,
        size=size,
        depth=5,
        young_mpa=2900,
        poisson=0.37,
        held=lambda x, y: (
            (x > x0 - 0.01) & (x < x1 + 0.01) & (abs(y) > y0 - 0.6) & (abs(y) < y1 + 0.6)
        ),
        ports=ports,
    )
    pushed = np.arange(len(ports)) <= bool(problem.input.at[1])
    return np.linalg.solve(np.linalg.inv(free) + np.diag(springs), pushed)[[0, -1]]


@pytest.mark.long
def test_the_example_inverts_and_closes_when_solved_afresh(ccx, tmp_path):
    with chdir(tmp_path):
        made = runpy.run_path(str(ROOT / "examples" / "optimized_topologies.py"))
    inverter, pliers = made["inverter"], made["pliers"]
    assert inverter.volume_fraction == pytest.approx(0.3, abs=0.015)
    assert np.mean(4 * inverter.density * (1 - inverter.density)) < 0.06
    # No hinge of one node: it holds together with a third of a cell taken off all round.
    assert len(inverter.cutout._shape.offset(-0.6).decompose()) == 1
    for found, name, size, within in (
        (inverter, "inverter", 2, 0.05),
        (pliers, "pliers", 1.5, 0.05),
    ):
        moved = solved_afresh(found, found.cutout.export(tmp_path / f"{name}.dxf").path, size)
        assert moved[1] > 0.4 * moved[0] > 0
        np.testing.assert_allclose(moved, [found.input_motion, found.output_motion], rtol=within)
    mesh = trimesh.load_mesh(tmp_path / "pliers.stl")
    assert (mesh.is_watertight, mesh.body_count) == (True, 1)


@pytest.mark.parametrize("robust", [True, False])
@_untraced()
def test_the_gradients_of_simp(robust):
    model, rng = Densities(GRIPPER, 100 / 16, 12, 0.4, robust), np.random.default_rng(0)
    model.sharpness, model.firmness, start = 4, 0.05, rng.uniform(0.3, 0.8, 128)

    def responses(x):
        model.design.state = x
        model.network.response()
        return np.array([model.objective.state, model.excess.state])

    responses(start)
    slopes = model.optimizer.calculate_dg()
    for way in rng.normal(size=(4, 128)):
        measured = (responses(start + 1e-5 * way) - responses(start - 1e-5 * way)) / 2e-5
        np.testing.assert_allclose(slopes @ way, measured, rtol=1e-5)


def test_the_ratio_and_its_gradient_on_a_lattice():
    lattice, rng = Lattice(replace(GRIPPER, mirror=False), 4), np.random.default_rng(0)
    sizes = rng.uniform(0.5, 3, len(lattice.members))
    ratio, slopes = lattice.ratio(sizes)
    for way in rng.normal(size=(4, len(sizes))):
        measured = (
            lattice.ratio(sizes + 1e-5 * way)[0] - lattice.ratio(sizes - 1e-5 * way)[0]
        ) / 2e-5
        assert slopes @ way == pytest.approx(measured, rel=1e-5)
    mutual = lattice.loads[1] @ lattice.solved(sizes)[0]
    lattice.springs[0] = 1e9
    assert ratio == pytest.approx(mutual / (lattice.loads[1] @ lattice.solved(sizes)[1]))


@pytest.mark.parametrize(
    ("method", "options"), [(simp, {"cells": 40, "steps": 50}), (ground_structure, {})]
)
def test_a_gripper_closes_and_keeps_its_regions(method, options, capsys):
    told = []
    found = method(GRIPPER, progress=lambda *step: told.append(step), **options)
    assert (found.gain > 0.3, found.cutout.pieces, capsys.readouterr().out) == (True, 1, "")
    assert told[0][1] == 1
    assert told[-1][1] == told[-1][2]
    square = type(found.cutout._shape).square
    jaw, gap = square((20, 4)).translate((80, -14)), square((20, 16)).translate((78, -8))
    assert (
        (found.cutout._shape ^ jaw).area(),
        (found.cutout._shape ^ gap).area(),
    ) == pytest.approx((80, 0), abs=0.05)


def test_a_port_on_the_edge_of_a_void_between_grid_lines():
    jaw = Port((100, 12), "-y", stiffness=50)
    problem = replace(GRIPPER, output=jaw, void=[((75, 0), (100, 12))], solid=[])
    assert simp(problem, cells=40, steps=50).gain > 0.3


def test_plots_still_work_after_pymoto_is_loaded():
    code = "import fact.topology.densities, matplotlib; print(matplotlib.get_backend())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "agg\n"


def test_without_the_extra(monkeypatch):
    monkeypatch.setattr(continuum, "find_spec", lambda _: None)
    with pytest.raises(fact.DesignError, match='pip install "pymoto'):
        simp(GRIPPER)


WALL = [((40, 0), (60, 50))]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: replace(GRIPPER, fixed=[]), "list of regions"),
        (lambda: replace(GRIPPER, size=(90, 50)), "output at .* lies outside"),
        (lambda: replace(GRIPPER, input=Port((0, 0), "y", stiffness=1)), "mirror line"),
        (lambda: replace(GRIPPER, output=Port((90, 5), "y", stiffness=1)), "void region"),
        (lambda: simp(GRIPPER, volume_fraction=0.02, cells=20), "more than the 'volume_fraction'"),
        (lambda: simp(replace(GRIPPER, void=WALL), cells=20, steps=10), "does not join"),
        (lambda: ground_structure(replace(GRIPPER, void=WALL)), "no beams lead"),
        (lambda: ground_structure(GRIPPER, thickness=(2, 1)), "'thickness' must lie between"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(fact.DesignError, match=words):
        call()
