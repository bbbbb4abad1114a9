import subprocess
import sys

import numpy as np
import pytest
import trimesh
from PIL import Image, ImageSequence

import fact
import viz
from spacelib import TYPES
from viz.thumbnails import thumbnail_path

DRAW_ALL = """
from fact import Design
from spacelib import TYPES
from viz.editing.state import State
from viz.editing.wants import example_motions
from viz.view_options import ViewOptions
from viz.scene.offscreen import pictures
from viz.scene.scene import SceneContent
options = ViewOptions(unwanted=False, captions=False, line_weight=2)
states = [State.of(Design(want=example_motions(entry))) for entry in TYPES]
contents = [SceneContent(state, options) for state in states]
for entry, image in zip(TYPES, pictures(contents, (400, 200))):
    image.save(f"{entry.dof}-{entry.number}.png")
"""

PLOT = """
import fact, pyvista, spacelib, viz
probe, entry = fact.example("probe"), spacelib.space_type(3, 7)
subjects = {"design": probe, "space": fact.check(probe).constraint, "type": entry}
for name, subject in subjects.items():
    plotter = viz.plot(subject, side_by_side=name == "type", window_size=(600, 400))
    assert isinstance(plotter, pyvista.Plotter)
    plotter.show(screenshot=f"{name}.png")
plotter = viz.plot(probe, layers=["bodies"], window_size=(600, 400))
print(*plotter.bounds)
"""


def colours(pixels):
    """Which of FACT's colours a picture holds."""
    r, g, b = np.moveaxis(pixels[..., :3].astype(int), -1, 0)
    masks = {
        "red": (r > g + 70) & (abs(g - b) < 25),
        "green": (g > r + 50) & (g > b + 30),
        "blue": (b > r + 80) & (b > g + 40),
        "orange": (r > g + 40) & (g > b + 60),
        "black": (r < 70) & (g < 70) & (b < 70),
    }
    return {name for name, mask in masks.items() if mask.sum() > 5}


def test_every_type_has_its_own_picture_in_the_right_colours(opengl, tmp_path):
    subprocess.run([sys.executable, "-c", DRAW_ALL], cwd=tmp_path, env=opengl, check=True)
    seen = set()
    for entry in TYPES:
        pixels = np.asarray(Image.open(tmp_path / f"{entry.dof}-{entry.number}.png"))
        left, right = colours(pixels[:, :200]), colours(pixels[:, 200:])
        kinds = {twist.kind for twist in entry.example.simplest_basis()}
        assert ("red" in left) == ("rotation" in kinds), entry
        assert ("black" in left) == ("translation" in kinds), entry
        assert "green" in left or "screw" not in kinds, entry
        assert ("blue" in right) == (entry.line_rank > 0), entry
        assert entry.parallel or entry.dof == 6 or right & {"orange", "black"}, entry
        seen.add(pixels.tobytes())
    assert len(seen) == 50


def test_the_charts_thumbnails_are_of_their_own_types():
    for entry in TYPES:
        pixels = np.asarray(Image.open(thumbnail_path(entry)).convert("RGB"))
        assert ("blue" in colours(pixels[:, 104:])) == (entry.line_rank > 0), entry


def test_plot_gives_a_plotter_in_the_designs_own_coordinates(opengl, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", PLOT], cwd=tmp_path, env=opengl, capture_output=True, check=True
    )
    for name in ("design", "space", "type"):
        assert {"red", "blue"} <= colours(np.asarray(Image.open(tmp_path / f"{name}.png"))[70:-70])
    left = np.asarray(Image.open(tmp_path / "type.png"))[70:-70, :300]
    assert "blue" not in colours(left)
    part = trimesh.load(fact.export(fact.example("probe"), tmp_path / "probe.stl").path)
    np.testing.assert_allclose(
        list(map(float, done.stdout.split())), part.bounds.T.ravel(), atol=0.01
    )


@pytest.mark.parametrize(
    ("subject", "options", "error", "words"),
    [
        ("probe.toml", {}, TypeError, "not a str"),
        (TYPES[1], {"layers": ["freedoms"]}, fact.DesignError, "Did you mean 'freedom'"),
        (TYPES[1], {"density": 0}, fact.DesignError, "'density' must lie between"),
        (TYPES[1], {"theme": "black"}, fact.DesignError, "'light' or 'dark'"),
    ],
)
def test_plot_refuses(subject, options, error, words):
    with pytest.raises(error, match=words):
        viz.plot(subject, **options)


def test_a_gif_swings_the_stage_and_leaves_the_ground(opengl, command, tmp_path):
    out = tmp_path / "swing.gif"
    arguments = "view", "example:parallelogram", "--gif", out, "--stress"
    done = subprocess.run([*command, *arguments], env=opengl, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "translation along x" in done.stdout
    frames = [np.asarray(each.convert("RGB")) for each in ImageSequence.Iterator(Image.open(out))]
    one, rest, other = (frames[i * len(frames) // 4][:, 130:] for i in range(3))
    assert {"red", "blue"} <= colours(one)
    assert "red" not in colours(rest)
    moved = (one != other).any(axis=(1, 2))
    assert moved[: len(moved) // 2].sum() > 100
    assert not moved[-90:].any()


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("example:probe --gif a.png", 2, "ends in .gif"),
        ("example:probe --stress", 2, "are for --gif"),
        ("example:probe --gif a.gif --motion 4", 2, "3: rotation about z"),
        ("example:probe --gif a.gif --motion 1 --mode 1", 2, "not both"),
        ("example:kinematic-coupling --gif a.gif --mode 1", 1, "have no stiffness"),
        ("--type 3 3 --gif a.gif", 1, "no flexures"),
    ],
)
def test_a_gif_that_cannot_be_made_is_refused(cli, arguments, status, words):
    found, _, err = cli("view", *arguments.split())
    assert (found, words in err) == (status, True)


def test_screenshot_needs_no_display(opengl, command, tmp_path):
    out = tmp_path / "probe.png"
    done = subprocess.run(
        [*command, "view", "example:probe", "--screenshot", out], env=opengl, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    pixels = np.asarray(Image.open(out))
    assert "red" in colours(pixels[100:-160, :650])
    assert "blue" in colours(pixels[100:-160, 650:])


@pytest.mark.parametrize(
    ("probe", "arguments", "advice"),
    [("_TRY_OPENGL", ["--screenshot", "x.png"], "OpenGL"), ("_TRY_QT", [], "libxcb-cursor0")],
)
def test_a_library_that_would_crash_is_found_out_first(cli, monkeypatch, probe, arguments, advice):
    monkeypatch.setattr(f"viz.display.{probe}", "import os; os._exit(139)")
    monkeypatch.setenv("DISPLAY", "unused")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    status, _, err = cli("view", "example:probe", *arguments)
    assert (status, advice in err) == (2, True)


def test_no_display_points_to_screenshot(cli, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, _, err = cli("view", "example:probe")
    assert (status, "no display" in err, "--screenshot" in err) == (2, True, True)
