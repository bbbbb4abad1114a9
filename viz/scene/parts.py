"""Drawing the design itself: its flexures and bodies, at rest."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

import numpy as np

from fact import Clash
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from fact.solids.primitives import Facets
from spacelib import Frame
from viz.editing.state import State
from viz.look import Look
from viz.scene import meshes
from viz.scene.canvas import BOTH, CONSTRAINT, Canvas, polydata
from viz.style import body_colors
from viz.work.bodies import Bodies

_SHARP = 17
"""In degrees: more than between the facets of any arc."""

ROLES = {"fault": "in the way", "redundant": "redundant set"}
"""The colours of flexures that the legend explains."""


def roles(state: State, bodies: Bodies | None, selected: Collection[str]) -> dict[str, str]:
    """The theme's name for the colour of each element that is not plain."""
    found = dict.fromkeys(state.redundant, "redundant")
    for clash in bodies.clashes_in(state.design) if bodies else ():
        found |= dict.fromkeys(clash.parts, "fault")
    found |= dict.fromkeys(state.tally.blockers, "fault") | dict.fromkeys(selected, "selected")
    return {name: found[name] for name in state.design.names if name in found}


def draw_elements(
    canvas: Canvas, frame: Frame, elements: list[Element], colors: dict[str, str], look: Look
) -> None:
    alike: dict[tuple[str, float], list[Facets]] = {}
    for element in elements:
        color = look.theme.color(colors.get(str(element.name), "flexure"))
        opacity = 0.45 if _is_wide(element) and not look.solid else 1.0
        alike.setdefault((color, opacity), []).append(meshes.element_mesh(element, frame))
    for (color, opacity), parts in alike.items():
        canvas.add(meshes.merged(parts), color, opacity=opacity, ambient=0.45)


def draw_preview(canvas: Canvas, frame: Frame, element: Element, color: str) -> None:
    mesh = meshes.element_mesh(element, frame, 0.038)
    canvas.add(mesh, color, [CONSTRAINT], opacity=0.7 if _is_wide(element) else 1, ambient=0.6)


def draw_bodies(
    canvas: Canvas, frame: Frame, bodies: Bodies, selected: Collection[str], look: Look
) -> dict[str, list[Any]]:
    """Among lines they are faint, with firm edges, so that what is behind can still be picked."""
    colors, actors = body_colors(bodies.design.body_names), {}
    opacity = 1 if look.solid and not look.actuation else 0.28
    for name, shape in bodies.shapes.items():
        surface, outline = _with_edges(shape, frame)
        color = look.theme.selected if name in selected else colors[name]
        actors[name] = [
            canvas.add(surface, color, opacity=opacity, ambient=0.45),
            canvas.add(outline, "#39414b" if opacity == 1 else look.theme.edge, ambient=1),
        ]
        # Pushed back a little, so that its edges are not lost in it.
        actors[name][0].GetMapper().SetResolveCoincidentTopologyToPolygonOffset()
    return actors


def draw_clashes(canvas: Canvas, frame: Frame, clashes: list[Clash], look: Look) -> None:
    places = np.array([clash.at for clash in clashes])
    spots = meshes.balls((places - frame.origin) / frame.size, 0.06)
    canvas.add(spots, look.theme.fault, BOTH, opacity=0.45, ambient=0.8)


@lru_cache(maxsize=64)
def _with_edges(shape: Facets, frame: Frame) -> tuple[Any, Any]:
    surface = polydata(meshes.localized(shape, frame))
    return surface, surface.extract_feature_edges(_SHARP, manifold_edges=False)


def _is_wide(element: Element) -> bool:
    """A blade hides much."""
    if not isinstance(element, Flexure):
        return False
    width, thickness, _ = element.geometry().rod.section
    return width > 2 * thickness
