"""`plot`: the viewer's scene, for scripts and notebooks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pyvista as pv

from fact import CheckReport, Design, DesignError, Part, values
from fact.errors import shown, suggestion
from fact.kinematics.placement import WorkingVolume
from spacelib import Classification, ConstraintSpace, FreedomSpace, SpaceType
from viz.display import has_display, rendering_problem
from viz.editing.spaces import Spaces
from viz.editing.state import State
from viz.editing.wants import example_motions
from viz.scene.scene import TWO_VIEWS, Scene, SceneContent
from viz.style import THEMES
from viz.view_options import LAYERS, ViewOptions
from viz.work.bodies import Bodies
from viz.work.study import Study

Subject = Design | CheckReport | FreedomSpace | ConstraintSpace | Classification | SpaceType

_DENSITIES = 0.1, 20
_SINGLE_SIZE = 900, 700
_SPLIT_SIZE = 1200, 700
"""Of the window, in pixels."""


def plot(
    subject: Subject,
    *,
    layers: Iterable[str] | None = None,
    side_by_side: bool = False,
    density: float = 1.0,
    theme: str = "light",
    **options: Any,
) -> pv.Plotter:
    """Draw a design, a space or a type in 3D.

    Parameters
    ----------
    subject : Design, CheckReport, FreedomSpace, ConstraintSpace, Classification or SpaceType
        A design is drawn with its flexures and bodies. A space is drawn with its reciprocal.
    layers : iterable of str, optional
        What to show: any of "freedom", "constraint", "surfaces", "screws", "unwanted", "outside",
        "bodies" and "actuation". By default both spaces with their surfaces, the bodies, and the
        unwanted motions.
    side_by_side : bool, optional
        Whether each space has a view of its own. By default they are overlaid.
    density : float, optional
        From 0.1 to 20. It scales the number of lines.
    theme : {"light", "dark"}, optional
    **options
        For `pyvista.Plotter`, such as `off_screen` and `window_size`.

    Returns
    -------
    pyvista.Plotter
        In the design's own coordinates and units, so that other meshes can be added. Call its
        `show` or `screenshot`.

    Raises
    ------
    TypeError
        If the subject is none of these.
    DesignError
        If there is no such layer or theme, or the density is out of range.
    RuntimeError
        If this machine has no OpenGL. The message says what to install.

    Examples
    --------
    >>> import fact, viz
    >>> probe = fact.example("probe")
    >>> viz.plot(probe, layers=["constraint", "bodies"]).show()  # doctest: +SKIP
    >>> viz.plot(probe, off_screen=True).screenshot("probe.png")  # doctest: +SKIP
    """
    state = _state(subject, values.option("density", values.between(*_DENSITIES), density))
    colors = THEMES[values.option("theme", values.one_of(*THEMES), theme)]
    view = ViewOptions(
        side_by_side=side_by_side, unwanted=bool(state.design.elements), theme=colors
    )
    if layers is not None:
        view = _with_layers(view, layers)
    part = Part(state.design)
    bodies = Bodies.of(part) if view.bodies else None
    actuation = Study.of(part).actuation if view.actuation else None
    if problem := rendering_problem():
        raise RuntimeError(f"Nothing can be drawn: {problem}")

    defaults: dict[str, Any] = {"window_size": list(_SINGLE_SIZE)}
    if view.split:
        defaults = {"window_size": list(_SPLIT_SIZE), **TWO_VIEWS}
    if not has_display():
        defaults["off_screen"] = True
    with pv.vtk_verbosity("error"):  # VTK warns that it has no X server, and carries on
        plotter = pv.Plotter(**defaults | options)
    plotter.render_window.SetSize(*plotter.window_size)  # type: ignore[union-attr]
    scene = Scene(plotter, verdict=True)
    scene.show(SceneContent(state, view, bodies, actuation=actuation))
    scene.reset_camera()
    scene.to_design_coordinates()
    plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
    return plotter


def _with_layers(view: ViewOptions, layers: Iterable[str]) -> ViewOptions:
    chosen = [layers] if isinstance(layers, str) else list(layers)
    for name in chosen:
        if name not in LAYERS:
            raise DesignError(f"there is no layer {shown(name)}. {suggestion(str(name), LAYERS)}")
    switches: dict[str, Any] = {name: name in chosen for name in LAYERS}
    return replace(view, **switches)


def _state(subject: Subject, density: float) -> State:
    if isinstance(subject, Design):
        return State.of(subject, density)
    if isinstance(subject, CheckReport):
        return State.of(subject.design, density)
    if isinstance(subject, SpaceType):
        return State.of(Design(want=example_motions(subject)), density)
    space = subject.space if isinstance(subject, Classification) else subject
    if isinstance(space, ConstraintSpace):
        space = space.reciprocal()
    if not isinstance(space, FreedomSpace):
        raise TypeError(
            "plot() takes a Design, a FreedomSpace, a ConstraintSpace or a type, "
            f"not a {type(subject).__name__}."
        )
    # The space is drawn as it was judged, and not as a design with these wants would judge it.
    state = State.of(Design(want=space))  # type: ignore[arg-type]
    volume = WorkingVolume.of(state.design, space.geometry)
    return replace(state, spaces=Spaces.of(space, volume, density), volume=volume)
