import json
import re
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fact
from fact.mobility import Connection, Mechanism, Segment, count, load

SIGNS = {"=": "fixed", "o": "revolute", "|": "prismatic", "^": "cam", "~": "flexure"}


def built(text, loads=None, **compliance):
    """Chains such as "g = a o b". Segments that `compliance` does not name are rigid."""
    names, connections = {}, []
    for chain in text.split(","):
        words = chain.split()
        names |= dict.fromkeys(words[::2])
        steps = zip(words[::2], words[1::2], words[2::2], strict=False)
        connections += [Connection((a, b), SIGNS[sign]) for a, sign, b in steps]
    segments = [Segment(n, compliance.get(n, 0), loads=(loads or {}).get(n, 0)) for n in names]
    return Mechanism(segments, connections)


def dema(guided):
    """Twenty beams between the ground, the output and eight loaded points."""
    rails = [["g", *(f"v{side}{i}" for i in range(4)), "out"] for side in "ab"]
    spans = [(a, b) for rail in rails for a, b in pairwise(rail)] * 2
    chains = [f"{a} = s{i} = {b}" for i, (a, b) in enumerate(spans)]
    chains += [f"g | {name}" for name in {*rails[0][1:], *rails[1][1:]}] * guided
    return built(", ".join(chains), **{f"s{i}": "full" for i in range(20)})


F = "full"
PINNED = built("g = a o b = g", a=F, b=F)

# Ananthasuresh and Howell's tables: segments, fixed, K1, K2, C1, sc1, sc3 and DOF.
CASES = {
    "1a cam": (built("g o cam ^ f | g, f o s o g", s=1), (4, 0, 4, 1, 0, 1, 0, 1)),
    "1b mass": (built("g = s = m", s=1), (3, 2, 0, 0, 0, 1, 0, 1)),
    "1c block": (built("g = s = m | g", s=1), (3, 2, 1, 0, 0, 1, 0, -1)),
    "1c block, full": (built("g = s = m | g", s=F), (3, 2, 1, 0, 0, 0, 1, 1)),
    "1c block, no slide": (built("g = s = block", s=1), (3, 2, 0, 0, 0, 1, 0, 1)),
    "2 winch": (built("g o wheel = rope = block | g", rope=F), (4, 2, 2, 0, 0, 0, 1, 2)),
    "3a gripper": (built("g = s = g", {"s": 3}, s=F), (8, 8, 0, 0, 0, 0, 4, 9)),
    "3b gripper": (built("g = s = g", {"s": 3}, s=1), (8, 8, 0, 0, 0, 4, 0, 1)),
    "4a clamp": (built("g = a = jaw = b", {"b": 1}, a=F, b=F), (5, 4, 0, 0, 0, 0, 2, 6)),
    "4b clamp": (built("g = a = jaw = b", {"b": 1}, a=1, b=1), (5, 4, 0, 0, 0, 2, 0, 2)),
    "5 stapler": (built("g ~ top = s = pusher | trough ~ g", s=F), (5, 2, 1, 0, 2, 0, 1, 3)),
    "6a clipper": (built("g o lever ^ jaw = s = g", s=F), (4, 2, 1, 1, 0, 0, 1, 3)),
    "6b clipper": (built("g o lever ^ jaw = s = g", s=1), (4, 2, 1, 1, 0, 1, 0, 1)),
    "7a elasticarm": (
        built("g o beam = cable = spool o g", beam=F, cable=F),
        (4, 2, 2, 0, 0, 0, 2, 5),
    ),
    "7b elasticarm": (
        built("g o beam = cable = spool o g", beam=F, cable=F).with_virtual_segments(),
        (6, 4, 2, 0, 0, 0, 2, 5),
    ),
    "8a actuator": (dema(False), (30, 40, 0, 0, 0, 0, 20, 27)),
    "8b actuator": (dema(True), (30, 40, 9, 0, 0, 0, 20, 9)),
    "9 insect": (
        built("g ~ base = a = wing = b = slider | g", {"b": 1}, a=F, b=F),
        (8, 6, 1, 0, 1, 0, 3, 8),
    ),
    "figure 5, crimper": (built("g = s = v | g", {"s": 1}, s=F), (5, 4, 1, 0, 0, 0, 2, 4)),
}


@pytest.mark.parametrize("case", CASES)
def test_the_case_studies(case):
    mechanism, row = CASES[case]
    found = count(mechanism)
    kinds = (found.pairs, 1), (found.pairs, 2), (found.flexures, 1), (found.compliant, 1)
    tallies = [tally.get(dof, 0) for tally, dof in (*kinds, (found.compliant, 3))]
    assert (found.segments, found.fixed, *tallies, found.dof) == row


@pytest.mark.parametrize(
    ("mechanism", "dof"),
    [
        (built("g = s = g", s=F), 0),  # the paper's figure 6
        (built("g = s = g", {"s": 1}, s=F), 3),
        (built("g = a = v = b = g, v | g", a=F, b=F), 1),
        (built("g o s o g", s=F).with_virtual_segments(), 2),
        (PINNED.with_virtual_segments(), 4),
        (built("g o a o b o c o g"), 1),  # the lectures
        (built("g o cam ^ f | g"), 1),
        (built("g = bar = m", bar=F), 3),
        (built("g o a o b o c o g, c o d o e o g"), 1),
        (built("g o a o b o c o g, c o d o e o g, e o f o h o g"), 1),
        (built("g o a o b o c o d o g"), 2),
    ],
)
def test_the_other_examples(mechanism, dof):
    assert count(mechanism).dof == count(mechanism.with_virtual_segments()).dof == dof


TYPES = {"P": "prismatic", "C": "cylindrical", "H": "helical", "R": "revolute", "S": "spherical"}


@pytest.mark.parametrize(("code", "dof"), [("PCCC", 1), ("HCCC", 1), ("RSCH", 1), ("RRRR", -2)])
def test_spatial_loops_beside_their_true_mobility(code, dof):
    joints = [Connection((i, (i + 1) % 4), TYPES[letter]) for i, letter in enumerate(code)]
    assert count(Mechanism(map(Segment, range(4)), joints, spatial=True)).dof == dof
    rng, bodies = np.random.default_rng(1), ["ground", "a", "stage", "b", "ground"]
    elements = [
        fact.Joint(
            TYPES[letter],
            at=rng.normal(size=3) * 30,
            axis=None if letter == "S" else rng.normal(size=3),
            pitch=5 if letter == "H" else None,
            between=bodies[i : i + 2],
        )
        for i, letter in enumerate(code)
    ]
    found = count(fact.Design(bodies=[fact.Body("a"), fact.Body("b")], elements=elements))
    assert (found.dof, found.true_dof) == (dof, max(dof, 0))


@pytest.mark.parametrize(
    ("meet", "words"), [(True, "sphere of rotations about (1, 2, 3)"), (False, "3 DOF Type 2")]
)
def test_the_difference_is_explained(meet, words):
    bodies, places = (
        ["ground", "a", "stage", "b", "ground"],
        [(20, 0, 0), (9, 9, 9), (0, 20, 9), (-9, 3, 20)],
    )
    elements = [
        fact.Joint(
            "revolute", at=np.add(p, (1, 2, 3)), axis=p if meet else "z", between=bodies[i : i + 2]
        )
        for i, p in enumerate(places)
    ]
    found = count(fact.Design(bodies=[fact.Body("a"), fact.Body("b")], elements=elements))
    assert (found.dof, found.true_dof, found.least_inputs) == (-2, 1, 1)
    assert words in str(found)
    assert "takes 3 freedoms and not 6" in str(found)


SIX = [[0, 2, 0, 0, 0, 1], [2, 0, 1, 0, 0, 0], [0, 1, 0, 1, 0, 1]]
SIX += [[0, 0, 1, 0, 3, 0], [0, 0, 0, 3, 3, 3], [1, 0, 1, 0, 3, 6]]


@pytest.mark.parametrize(
    ("matrix", "rigid", "number", "least", "most"),
    [
        ([[0, 3, 0, 1], [3, 3, 1, 0], [0, 1, 0, 2], [1, 0, 2, 0]], -1, 4, 1, 3),
        ([[0, 3, 0, 1], [3, 3, 3, 0], [0, 3, 3, 3], [1, 0, 3, 0]], -2, 6, 1, 4),
        ([[0, 2, 0, 1], [2, 0, 1, 0], [0, 1, 0, 3], [1, 0, 3, 3]], -1, 4, 1, 3),
        (SIX, -2, 10, 1, 8),
        ([[0, 1, 0], [1, 3, 1], [0, 1, 0]], 2, 3, 2, 5),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], 0, 0, 0, 0),
    ],
)
def test_compliant_element_matrices(matrix, rigid, number, least, most):
    mechanism = Mechanism.from_matrix(np.array(matrix))
    found = count(mechanism)
    assert (found.rigid_dof, found.compliance_number) == (rigid, number)
    assert (found.least_inputs, found.most_inputs) == (least, most)
    assert mechanism.to_matrix() == matrix


@given(st.integers(0, 10**6), st.booleans())
def test_each_load_on_a_fully_compliant_segment_adds_the_freedoms_of_a_body(seed, spatial):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 8))
    pairs = [(i, int(rng.integers(i))) for i in range(1, n)] + [(0, n - 1)]
    connections = [Connection(p, str(rng.choice(list(SIGNS.values())))) for p in pairs]
    loads = rng.integers(0, 3, n)
    bare, loaded = (
        Mechanism(
            [Segment(i, F, loads=k * loads[i]) for i in range(n)], connections, spatial=spatial
        )
        for k in (0, 1)
    )
    assert count(loaded).dof - count(bare).dof == (6 if spatial else 3) * loads.sum()
    assert count(loaded.with_virtual_segments()).dof == count(loaded).dof


FILE = """\
segment = [{ name = "ground" }, { name = "arch", compliance = "full", loads = 1 }]

[[connection]]
between = ["ground", "arch"]
type = "fixed"

[[connection]]
between = ["arch", "ground"]
"""


def test_the_command(cli, tmp_path):
    (path := tmp_path / "m.toml").write_text(FILE)
    status, out, _ = cli("mobility", path, "--json")
    assert (status, json.loads(out)) == (0, count(load(path)).to_dict())
    assert json.loads(out)["dof"] == 4
    assert (
        "0 DOF by count in space, and 1 by geometry" in cli("mobility", "example:parallelogram")[1]
    )
    (path := tmp_path / "m.json").write_text(json.dumps({"Matrix": SIX}))
    assert "It takes 1 to 8 inputs." in cli("mobility", path)[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FILE.replace('["arch"', '["arcs"'), r":8: .*unknown segment.*Did you mean 'arch'"),
        (FILE.replace("fixed", "spherical"), r":5: .*cannot be in a plane"),
        (FILE.replace('"full"', "4"), r":1: .*compliance of 3 at most"),
        (FILE.replace("}]", "}, { name = 7 }]"), "nothing connects 7"),
        (FILE.replace('"arch", c', '"ground", c'), "two segments are named"),
        (FILE + "dof = 2", ":9: a revolute connection takes no 'dof'"),
        ("matrix = [\n[0, 1],\n[2, 0]]", ":3: row 2, column 1.*mirror image is 1"),
        ("matrix = [[0, 1], [1]]", "row 2 of 'matrix' must have 2 numbers"),
        ("matrix = [[0, 1], [1, 0]]\n" + FILE, "not both"),
        ("segments = []", "Did you mean 'segment'"),
    ],
)
def test_bad_files(text, words, cli, tmp_path):
    (path := tmp_path / "m.toml").write_text(text)
    status, out, err = cli("mobility", path)
    assert (status, out) == (2, "")
    assert re.search(words, err)


def test_a_matrix_keeps_the_loads():
    loaded = built("g = s", {"s": 1}, s=3)
    assert count(Mechanism.from_matrix(loaded.to_matrix())).dof == count(loaded).dof == 3
