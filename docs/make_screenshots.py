"""Take the manual's pictures of the window, by using it. It needs a screen of 1366 x 768."""

import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from PySide6.QtWidgets import QApplication

import fact
from spacelib import space_type
from viz.editing.session import Session

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests" / "support"))


def save_picture(user: Any, name: str) -> None:
    user.wait()
    path = DOCS / "pictures" / f"studio-{name}.png"
    user.screenshot(path)
    Image.open(path).convert("RGB").save(path, optimize=True)


def low_on_sphere(azimuth: float) -> np.ndarray:
    """A point near the lower end of one of the probe's constraint lines, by its degrees from x."""
    around, from_below = np.radians([azimuth, 36])
    level = np.sin(from_below) * np.array([np.cos(around), np.sin(around)])
    return 46 * np.append(level, -np.cos(from_below))


def probe(user: Any) -> None:
    """The four steps, for the ball-joint probe."""
    window = user.window
    for toggle in ("rx", "ry", "rz"):
        user.press(window.motions.toggles[toggle])
    save_picture(user, "motions")
    user.press(window.next_button)
    save_picture(user, "spaces")
    user.press(window.next_button)
    for azimuth in (300, 180):
        user.click_at(low_on_sphere(azimuth))
    user.wait()
    user.point_at(low_on_sphere(60))
    save_picture(user, "constraints")
    user.do("click", 1)
    user.press(window.next_button)
    user.wait()
    user.press_row(window.part.choices, 1)
    user.press(window.part.stress)
    user.wait()
    user.view.hold(0.8)
    save_picture(user, "part")


def catalog(user: Any) -> None:
    """The chart, and the page of one type."""
    user.keys("ctrl+k")
    save_picture(user, "catalog")
    user.press(user.window.chart.tiles[space_type(3, 8)])
    save_picture(user, "type")


def series(user: Any) -> None:
    """Concepts with stages in series, in the dark theme."""
    user.window.set_theme("dark")
    user.controller.begin(Session(fact.Design(want=[fact.translation("x"), fact.translation("y")])))
    user.keys("ctrl+3")
    user.choose(user.window.constraints.ways, "With blades and wires")
    user.wait()
    save_picture(user, "concepts")


def main() -> None:
    app = QApplication(["fact"])
    with tempfile.TemporaryDirectory() as folder:
        user = import_module("driver").User(Session(fact.Design()), Path(folder))
        for scene in (probe, catalog, series):
            scene(user)
        user.leave()
    app.quit()


if __name__ == "__main__":
    main()
