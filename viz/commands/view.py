"""`fact view`."""

import sys
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Literal

from fact import BuildError, Design, DesignError, Part
from fact.cli.arguments import catalog_entry, opened, require_suffix, source_of
from fact.cli.status import BAD_INPUT, FINE
from spacelib.words import counted
from viz import files
from viz.display import rendering_problem, window_problem
from viz.editing.session import Session
from viz.editing.wants import example_motions
from viz.style import THEMES
from viz.view_options import PART_ONLY, ViewOptions
from viz.work.study import MovieChoice, Study

_PICTURED_TYPE = ("3", "3")
"""With no file and no type, a picture shows the sphere. One of nothing would be of no use."""


def view(
    file: str | None = None,
    /,
    *,
    type: tuple[str, str] | None = None,
    screenshot: Path | None = None,
    gif: Path | None = None,
    motion: int | None = None,
    mode: int | None = None,
    stress: bool = False,
    nonlinear: bool = False,
    theme: Literal["light", "dark"] | None = None,
) -> int:
    """Design in 3D: choose motions, see their spaces, pick flexures, test and export the part.

    Parameters
    ----------
    file
        A design file, or example:NAME.
    type
        DOF NUMBER. Start from this type of the catalog instead of a file.
    screenshot
        Write a .png of the spaces, and open no window.
    gif
        Write a .gif of the design in motion, and open no window.
    motion
        Which of the motions that it can make the GIF shows: the wanted ones first, from 1.
    mode
        Show this mode of vibration instead, counted from 1.
    stress
        Colour the flexures in the GIF by their stress.
    nonlinear
        Let the GIF follow the path of `fact travel`, at its true size.
    theme
        By default light for a picture, and for the window the last that was chosen.
    """
    if file is not None and type:
        raise DesignError("give a file or --type, not both.")
    if not gif and (stress or nonlinear or (motion, mode) != (None, None)):
        raise DesignError(
            "--motion, --mode, --stress and --nonlinear are for --gif. Give that too."
        )
    if nonlinear and mode is not None:
        raise DesignError("--nonlinear is for a motion, not for a mode.")
    require_suffix(screenshot, "a screenshot", ".png")
    require_suffix(gif, "an animation", ".gif")
    pictured = bool(screenshot or gif)
    source: AbstractContextManager[Design]
    if file is None:
        source = nullcontext(_new_design(type, pictured))
    else:
        source = opened(file, [screenshot, gif])
    with source as design:
        part = Part(design)
        choice = _movie_choice(part, motion, mode)._replace(nonlinear=nonlinear) if gif else None
        problem = rendering_problem() if pictured else window_problem()
        if problem:
            print(f"fact view: {problem}", file=sys.stderr)
            return BAD_INPUT
        colors = THEMES[theme or "light"]
        if screenshot:
            options = ViewOptions(unwanted=bool(design.elements), theme=colors)
            files.write_png(part, screenshot, options)
            print(f"Wrote {screenshot}.")
        if gif and choice:
            files.write_gif(part, gif, choice, replace(PART_ONLY, stress=stress, theme=colors))
            print(f"Wrote {gif}: {choice.title}.")
    if not pictured:  # outside the block, since the window saves the design over itself
        from viz.window.app import run

        run(Session(design, source_of(file)), theme)
    return FINE


def _new_design(type: tuple[str, str] | None, pictured: bool) -> Design:
    """The design to start from when there is no file."""
    if type is None and not pictured:
        return Design()
    return Design(want=example_motions(catalog_entry(*(type or _PICTURED_TYPE))))


def _movie_choice(part: Part, motion: int | None, mode: int | None) -> MovieChoice:
    """What `--motion` or `--mode` asks for; by default the first motion."""
    if motion is not None and mode is not None:
        raise DesignError("give --motion or --mode, not both.")
    if not part.design.elements:
        raise BuildError("there is nothing to animate: the design has no flexures.")
    if mode is not None:
        kind, number = "mode", mode
    else:
        kind, number = "motion", 1 if motion is None else motion
    study = Study.of(part)
    choices = [choice for choice in study.choices if choice.kind == kind]
    if not choices:
        if mode and study.refusal:
            raise BuildError(study.refusal)
        raise BuildError("the stage cannot move. Try --mode 1.")
    if not 1 <= number <= len(choices):
        listing = "".join(f"\n  {index}: {each.title}" for index, each in enumerate(choices, 1))
        raise DesignError(
            f"there is no {kind} {number}. It has {counted(len(choices), kind)}:{listing}"
        )
    return choices[number - 1]
