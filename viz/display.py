"""Finding out whether this machine can draw.

Qt and VTK end the whole process when they cannot, so each is tried in a process of its own.
"""

import os
import subprocess
import sys
from functools import cache

_TRY_OPENGL = """
import sys
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
sys.exit(0 if window.SupportsOpenGL() else 1)
"""

_TRY_QT = """
from PySide6.QtGui import QGuiApplication
QGuiApplication([])
"""

_USE_SCREENSHOT = "For a picture without a window, add --screenshot OUT.png."


def rendering_problem() -> str | None:
    """Why no picture can be rendered, and what to do about it; None if one can."""
    if _survives_cached(_TRY_OPENGL):
        return None
    if sys.platform == "linux":
        return (
            "no OpenGL was found. On Debian or Ubuntu, install it with: "
            "sudo apt-get install libegl1 libgl1 libgl1-mesa-dri"
        )
    return "no OpenGL 3.2 was found. Update the graphics driver."


def has_display() -> bool:
    """Whether there is a screen to open a window on, as far as the environment shows."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY"))


def window_problem() -> str | None:
    """Why no window can be opened, and what to do about it; None if one can."""
    if os.environ.get("QT_QPA_PLATFORM") in ("offscreen", "minimal"):
        return f"QT_QPA_PLATFORM asks for no screen, which the 3D view needs. {_USE_SCREENSHOT}"
    if sys.platform == "linux":
        if not has_display():
            missing = "XWayland" if os.environ.get("WAYLAND_DISPLAY") else "display"
            return f"there is no {missing} to open a window on. {_USE_SCREENSHOT}"
        os.environ["QT_QPA_PLATFORM"] = "xcb"  # VTK draws into X windows, on Wayland too
    if not _survives(_TRY_QT):
        return (
            "Qt cannot open a window. Check that DISPLAY is right; on Debian or Ubuntu, install "
            "its libraries with: sudo apt-get install libxcb-cursor0 libxcb-icccm4 "
            f"libxcb-keysyms1 libxcb-shape0 libxkbcommon-x11-0 libegl1. {_USE_SCREENSHOT}"
        )
    return rendering_problem()


def _survives(program: str) -> bool:
    """Whether some Python code runs without failure in a process of its own."""
    return subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0


_survives_cached = cache(_survives)
