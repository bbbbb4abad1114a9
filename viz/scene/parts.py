"""Drawing the design itself: its flexures and bodies, at rest."""

from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache
from typing import Any

import numpy as np

from fact import Clash
from fact.elements.element import STAGE, Element
from fact.elements.flexure import Flexure
from fact.solids.primitives import Facets
from spacelib import Frame
from spacelib.vectors import Array
from viz.editing.state import State
from viz.scene import meshes
from viz.scene.canvas import BOTH, CONSTRAINT, Canvas, polydata
from viz.scene.element_meshes import element_mesh
from viz.style import body_colors
from viz.view_options import ViewOptions
from viz.work.bodies import Bodies

ROLES = {"fault": "in the way", "redundant": "redundant set"}
"""The colours of flexures that the legend explains."""

_BODY_EDGE_DEG = 17
_FLEXURE_EDGE_DEG = 30
"""Facets that meet at a larger angle make an edge. Those of an arc or a tube meet at less."""

_SOLID_EDGE_COLOR = "#39414b"

_BODY_OPACITY = 0.28
_PLATE_OPACITY = 0.45
_PREVIEW_PLATE_OPACITY = 0.7
"""Among the lines of a space, so that those behind can still be picked."""

_PLATE_ASPECT = 2
"""A flexure that is this many times wider than thick hides much."""

_THINNEST_PREVIEW = 0.038
_HANDLE_RADIUS = 0.036
_CLASH_RADIUS = 0.06
_PLACEHOLDER_HALF_SIDE = 0.13
"""In radii of the picture."""


def roles(state: State, bodies: Bodies | None, selected: Collection[str]) -> dict[str, str]:
    """The theme's name for the colour of each element that is not plain."""
    found = dict.fromkeys(state.redundant, "redundant")
    if bodies:
        for clash in bodies.clashes_in(state.design):
            found |= dict.fromkeys(clash.parts, "fault")
    found |= dict.fromkeys(state.constraint_count.blockers, "fault")
    found |= dict.fromkeys(selected, "selected")
    return {name: found[name] for name in state.design.names if name in found}


def draw_elements(
    canvas: Canvas,
    frame: Frame,
    elements: list[Element],
    element_roles: dict[str, str],
    options: ViewOptions,
) -> None:
    """Draw elements in the colours of their roles. Those that look alike share one actor."""
    alike: dict[tuple[str, float], list[Facets]] = defaultdict(list)
    for element in elements:
        color = options.theme.color(element_roles.get(str(element.name), "flexure"))
        opacity = _PLATE_OPACITY if _is_plate(element) and not options.part_only else 1.0
        alike[color, opacity].append(element_mesh(element, frame))
    for (color, opacity), parts in alike.items():
        surface = polydata(meshes.merged(parts))
        canvas.add(surface, color, opacity=opacity, ambient=0.45)
        if options.part_only:  # shading alone hardly shows a step or a fold
            edges = surface.extract_feature_edges(
                _FLEXURE_EDGE_DEG, boundary_edges=False, manifold_edges=False
            )
            canvas.add(edges, options.theme.edge, ambient=1)


def draw_preview(canvas: Canvas, frame: Frame, element: Element, color: str) -> None:
    """Draw a flexure that is not yet in the design, a little thicker than the others."""
    mesh = element_mesh(element, frame, _THINNEST_PREVIEW)
    opacity = _PREVIEW_PLATE_OPACITY if _is_plate(element) else 1.0
    canvas.add(mesh, color, [CONSTRAINT], opacity=opacity, ambient=0.6)


def draw_handles(canvas: Canvas, points: Array, options: ViewOptions) -> None:
    """Draw a ball at each point (n, 3) of the picture that can be dragged."""
    balls = meshes.balls(points, _HANDLE_RADIUS)
    canvas.add(balls, options.theme.selected, [CONSTRAINT], ambient=0.7)


def draw_bodies(
    canvas: Canvas, frame: Frame, bodies: Bodies, selected: Collection[str], options: ViewOptions
) -> dict[str, list[Any]]:
    """Draw the bodies with their edges, and return the actors of each by its name."""
    colors = body_colors(bodies.design.body_names)
    if options.part_only and not options.actuation:
        opacity, edge_color = 1.0, _SOLID_EDGE_COLOR
    else:
        opacity, edge_color = _BODY_OPACITY, options.theme.edge
    actors = {}
    for name, shape in bodies.shapes.items():
        surface, edges = _with_edges(shape, frame)
        color = options.theme.selected if name in selected else colors[name]
        surface_actor = canvas.add(surface, color, opacity=opacity, ambient=0.45)
        # It is pushed back a little, so that its edges are not lost in it.
        surface_actor.GetMapper().SetResolveCoincidentTopologyToPolygonOffset()
        actors[name] = [surface_actor, canvas.add(edges, edge_color, ambient=1)]
    return actors


def draw_placeholder(canvas: Canvas) -> Any:
    """Draw a cube for a stage that has no shape, and return its actor."""
    return canvas.add(meshes.cube(_PLACEHOLDER_HALF_SIDE), body_colors([])[STAGE], ambient=0.4)


def draw_clashes(canvas: Canvas, frame: Frame, clashes: list[Clash], options: ViewOptions) -> None:
    """Draw a ball where each interference is."""
    points = np.array([clash.at for clash in clashes])
    balls = meshes.balls((points - frame.origin) / frame.size, _CLASH_RADIUS)
    canvas.add(balls, options.theme.fault, BOTH, opacity=0.45, ambient=0.8)


@lru_cache(maxsize=64)
def _with_edges(shape: Facets, frame: Frame) -> tuple[Any, Any]:
    surface = polydata(meshes.localized(shape, frame))
    return surface, surface.extract_feature_edges(_BODY_EDGE_DEG, manifold_edges=False)


def _is_plate(element: Element) -> bool:
    if not isinstance(element, Flexure):
        return False
    section = element.geometry().rod.section
    return section.width > _PLATE_ASPECT * section.thickness
