"""What is animated, against beam theory and the analysis."""

from dataclasses import replace

import numpy as np
import pytest
from mechanisms import DRAWN

import fact
from fact.parts.site import moved
from viz.work.study import Study, movie_of


def played(design, kind="motion", place=0):
    choice = [choice for choice in Study.of(design).choices if choice.kind == kind][place]
    return movie_of(design, choice)


def middles(movie, phase, flexure=0):
    """Of each ring, in the design's coordinates."""
    return movie.frame.origin + movie.frame.size * movie.shapes(phase)[flexure][:, :-1].mean(axis=1)


def test_a_guided_wire_bends_in_the_cubic_and_is_stressed_at_its_ends():
    design = replace(
        fact.example("nanopositioner"),
        want=[fact.translation("x", range=0.5), fact.translation("y"), fact.rotation("z")],
    )
    movie = played(design)
    along, moves = movie.flexures[0].progress, middles(movie, 1) - middles(movie, 0)
    shift = moves[-1, 0]
    assert movie.note == f"±0.5 mm, drawn {round(shift / 0.5, 3):g} times as far"
    np.testing.assert_allclose(moves[:, 0], shift * along**2 * (3 - 2 * along), atol=0.003 * shift)
    assert moves[-1, 2] == pytest.approx(-0.6 * shift**2 / 40, rel=0.01)

    peak, stress = 3 * 71_700 * 1.2 * 0.5 / 40**2, movie.stresses(1)[0].max(axis=1)
    inner = np.abs(along - 0.5) < 0.45
    np.testing.assert_allclose(stress[inner], peak * np.abs(1 - 2 * along[inner]), atol=0.04 * peak)
    analysed = max(fact.analyze(design).drives[0].stress_mpa.values())
    assert movie.peaks.max() == pytest.approx(analysed)


def test_a_mode_of_the_wires_leaves_the_stage_nearly_still():
    design = fact.example("nanopositioner")
    place = [mode.kind for mode in fact.analyze(design).modes].index("flexure")
    movie = played(design, "mode", place)
    sways = np.array(
        [np.linalg.norm(middles(movie, 1, i) - middles(movie, 0, i), axis=1) for i in range(4)]
    )
    most = sways[sways.max(axis=1).argmax()]
    assert most[[0, -1]].max() < 0.05 * most.max()
    assert movie.flexures[0].progress[most.argmax()] == pytest.approx(0.5, abs=0.05)
    assert (movie.peaks.max(), movie.stress_unit) == (pytest.approx(100), "% of peak")


def designs():
    probe = fact.example("probe")
    yield from map(fact.example, ("xy-stage", "cross-pivot"))
    yield fact.swap(fact.swap(probe, "w1", "bent_blade"), "w2", "stacked_blades")
    yield DRAWN["four-bar"]()
    yield probe.without("w1", "w2").adding(fact.Joint("spherical", at=(0, 0, 50)))


@pytest.mark.parametrize("design", list(designs()))
def test_flexures_stay_rooted_in_their_bodies(design):
    for choice in Study.of(design).choices[:5:2]:
        movie = movie_of(design, choice)
        assert max(np.abs(movie.pose(b, -0.7) - np.eye(4)).max() for b in design.body_names) > 1e-3
        for bending, shape, flexure in zip(
            movie.flexures, movie.shapes(-0.7), design.elements, strict=False
        ):
            for ring, body, end in zip(
                (0, -1), bending.between, (flexure.start, flexure.end), strict=True
            ):
                rest = bending.points[ring]
                np.testing.assert_allclose(
                    movie.frame.origin + movie.frame.size * rest[:-1].mean(axis=0), end, atol=0.01
                )
                np.testing.assert_allclose(
                    shape[ring], moved(rest, movie.pose(body, -0.7)), atol=1e-9
                )


def test_unwanted_motions_can_be_played_too():
    study = Study.of(fact.example("probe").without("w3"))
    assert [choice.title.split()[0] for choice in study.choices[:4]] == ["rotation"] * 3 + [
        "unwanted"
    ]
    tip = np.append(
        np.subtract((0, 0, 50), (movie := movie_of(study.design, study.choices[3])).frame.origin)
        / movie.frame.size,
        1,
    )
    assert np.linalg.norm(movie.pose("stage", 1) @ tip - tip) > 0.05


def test_a_nonlinear_movie_is_the_path_of_the_travel():
    design = fact.example("probe")
    movie = movie_of(design, Study.of(design).choices[0]._replace(nonlinear=True))
    path, frame = fact.travel(design, steps=2), movie.frame
    tip = moved((np.array([path.at]) - frame.origin) / frame.size, movie.pose("stage", 1))[0]
    np.testing.assert_allclose(
        frame.origin + frame.size * tip - path.at, path.parasitic_shift[-1], atol=1e-5
    )
    for rest, bent in zip(movie.shapes(0), movie.shapes(-0.45), strict=True):
        np.testing.assert_allclose(bent[-1], moved(rest[-1], movie.pose("stage", -0.45)), atol=1e-6)
    assert max(map(np.max, movie.stresses(1))) == pytest.approx(path.peak_stress_mpa[-1], rel=0.05)
