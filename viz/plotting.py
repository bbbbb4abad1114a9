"""`plot`: the viewer's scene, for scripts and notebooks."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pyvista as pv

from fact import CheckReport, Design, DesignError, values
from fact.errors import shown, suggestion
from fact.kinematics.placement import WorkingVolume
from spacelib import Classification, ConstraintSpace, FreedomSpace, SpaceType
from viz.display import has_display, rendering_problem
from viz.editing.spaces import Spaces
from viz.editing.state import State
from viz.editing.wants import example_motions
from viz.look import LAYERS, Look
from viz.scene.scene import TWO_VIEWS, Scene, Shot
from viz.style import THEMES
from viz.work.bodies import Bodies
from viz.work.study import Study

Subject = Design | CheckReport | FreedomSpace | ConstraintSpace | Classification | SpaceType


def plot(
    subject: Subject,
    *,
    layers: Iterable[str] | None = None,
    side_by_side: bool = False,
    density: float = 1.0,
    theme: str = "light",
    **options: Any,
) -> pv.Plotter:
    """A plotter with a design, a space or a type in it, in its own coordinates. `show()` it.

    `layers` are any of "freedom", "constraint", "surfaces", "screws", "unwanted", "outside",
    "bodies" and "actuation". Other options go to `pyvista.Plotter`.
    """
    state = _state(subject, values.option("density", values.between(0.1, 20), density))
    colors = THEMES[values.option("theme", values.one_of(*THEMES), theme)]
    look = Look(side_by_side=side_by_side, unwanted=bool(state.design.elements), theme=colors)
    if layers is not None:
        chosen = {layers} if isinstance(layers, str) else set(layers)
        for name in chosen - LAYERS.keys():
            raise DesignError(f"there is no layer {shown(name)}. {suggestion(str(name), LAYERS)}")
        look = replace(look, **{key: key in chosen for key in LAYERS})  # type: ignore[arg-type]
    bodies = Bodies.of(state.design) if look.bodies else None
    pushes = Study.of(state.design).actuation if look.actuation else None
    if problem := rendering_problem():
        raise RuntimeError(f"Nothing can be drawn: {problem}")

    defaults: dict[str, Any] = {"window_size": [1200 if look.split else 900, 700]} | (
        TWO_VIEWS if look.split else {}
    )
    defaults |= {} if has_display() else {"off_screen": True}
    with pv.vtk_verbosity("error"):  # VTK warns that it has no X server, and carries on
        plotter = pv.Plotter(**defaults | options)
    plotter.render_window.SetSize(*plotter.window_size)  # type: ignore[union-attr]
    scene = Scene(plotter, verdict=True)
    scene.show(Shot(state, look, bodies, actuation=pushes))
    scene.reset_camera()
    scene.to_design_coordinates()
    plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
    return plotter


def _state(subject: Subject, density: float) -> State:
    if isinstance(subject, Design | CheckReport):
        return State.of(subject if isinstance(subject, Design) else subject.design, density)
    if isinstance(subject, SpaceType):
        return State.of(Design(want=example_motions(subject)), density)
    space = subject.space if isinstance(subject, Classification) else subject
    space = space.reciprocal() if isinstance(space, ConstraintSpace) else space
    if not isinstance(space, FreedomSpace):
        raise TypeError(
            "plot() takes a Design, a FreedomSpace, a ConstraintSpace or a type, "
            f"not a {type(subject).__name__}."
        )
    # The space is drawn as it was judged, and not as a design with these wants would judge it.
    state = State.of(Design(want=space))  # type: ignore[arg-type]
    volume = WorkingVolume.of(state.design, space.geometry)
    return replace(state, spaces=Spaces.of(space, volume, density), volume=volume)
