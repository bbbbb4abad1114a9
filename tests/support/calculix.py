"""Running CalculiX on the decks that the package writes, and reading what it prints."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from fact import Part
from fact.fem.deck import Deck, compliance_steps, frequency_step, load_step

NUMBER = r"[-+]?\d\.\d+E[-+]\d+"


def run(text, output="dat"):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.inp").write_text(text)
        one_core = os.environ | {"OMP_NUM_THREADS": "1"}
        done = subprocess.run(
            ["ccx", "model"], cwd=folder, env=one_core, capture_output=True, text=True
        )
        assert not done.returncode, done.stdout[-2000:]
        assert "*ERROR" not in done.stdout, done.stdout[-2000:]
        return Path(folder, f"model.{output}").read_text()


def rows_under(heading, printed):
    """The numbers of each table that has this heading."""
    tables = re.findall(
        rf"{heading}[^\n]*\n(?:[^\n]*\n){{1,7}}?((?: +\d+(?: +{NUMBER})+ *\n)+)", printed
    )
    return [
        np.array([line.split()[1:] for line in table.splitlines()], dtype=float) for table in tables
    ]


def frequencies_in(printed):
    return rows_under("E I G E N V A L U E   O U T P U T", printed)[0][:, 2]


def stiffness_in(printed, center):
    """Rows fx ... mz and columns rx ... dz, about the point from which `center` is measured."""
    moves = np.array([rows[::-1].ravel() for rows in rows_under("displacements", printed)[-6:]])
    at_center = np.linalg.inv(np.roll(moves.T, 3, axis=1))
    move = np.eye(6)
    move[3:, :3] = np.cross(np.eye(3), center).T
    return np.roll(move.T @ at_center @ move, 3, axis=0)


def stiffness(design, at=(0, 0, 0), fineness=1):
    deck = Deck(Part(design), fineness)
    steps = [line for line in compliance_steps(deck) if line not in ("*EL FILE", "S")]
    return stiffness_in(run(deck.text(steps)), deck.centers["stage"] - at)


def frequencies(design, fineness=1):
    return frequencies_in(run(Deck(Part(design), fineness).text(frequency_step())))


def stiffness_and_frequencies(design, fineness=1):
    """The first is at the origin."""
    deck = Deck(Part(design), fineness)
    steps = [line for line in compliance_steps(deck) if line not in ("*EL FILE", "S")]
    printed = run(deck.text([*frequency_step(), *steps]))
    return stiffness_in(printed, deck.centers["stage"]), frequencies_in(printed)


def nodal_stresses(design, fineness):
    """The nodes (n, 3) of the flexures, and their stresses (6 loads, n, xx yy zz xy yz zx).

    The loads are a unit of fx ... mz, at the stage's centre of mass.
    """
    deck = Deck(Part(design), fineness)
    results = run(deck.text(compliance_steps(deck)), "frd")

    def table(block, count):
        rows = [line for line in block.splitlines() if line.startswith(" -1")]
        return np.array(
            [[row[13 + 12 * i : 25 + 12 * i] for i in range(count)] for row in rows], float
        )

    nodes = table(re.search(r"^    2C.*?^ -3", results, re.M | re.S)[0], 3)
    stresses = [
        table(block, 6) for block in re.findall(r"^ -4  STRESS.*?^ -3", results, re.M | re.S)
    ]
    of_mass = 8  # the brick that has the stage's mass comes first
    return nodes[of_mass:], np.array(stresses)[:, of_mass:]


def buckling_factor(design, force, moment=(0, 0, 0), fineness=1):
    """For a load at the stage's centre of mass. CalculiX finds factors near 1 best."""
    deck = Deck(Part(design), fineness)
    steps = [*load_step(deck, force, moment, ["*BUCKLE", "4, 1e-6"]), "*END STEP"]
    return least_factor_in(run(deck.text(steps)))


def least_factor_in(printed):
    factors = rows_under("B U C K L I N G   F A C T O R", printed)[0].ravel()
    return factors[factors > 0].min()
