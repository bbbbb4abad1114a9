"""The titles and the legend of a scene. Positions are in pixels."""

import re
from textwrap import fill, wrap
from typing import NamedTuple

from spacelib import Family
from viz.editing.state import State, is_blank
from viz.editing.status import Status
from viz.scene.canvas import BOTH, CONSTRAINT, Canvas
from viz.scene.parts import ROLES
from viz.scene.spaces import DrawnSpaces, freedom_side
from viz.style import STYLES
from viz.view_options import ViewOptions
from viz.work.movie import Movie

MARGIN = 16

_TITLE_LETTER_WIDTH = 10.8
_NOTE_LETTER_WIDTH = 7.4
_FEWEST_LETTERS = 12
"""By these the text is wrapped."""

_LEGEND_ROW_HEIGHT = 21
_SYMBOL_WIDTH = 36

_IN_PARENTHESES = re.compile(r"\(.*?\)( |$)")


class Title(NamedTuple):
    """The heading of one view."""

    side: int
    text: str
    note: str


class LegendRow(NamedTuple):
    """One line of the legend of one view."""

    side: int
    symbol: str
    label: str
    role: str
    """The theme's name for its colour."""


def titles(state: State, options: ViewOptions, movie: Movie | None) -> list[Title]:
    """The heading of each view that is shown."""
    space_type, design = state.spaces.type.type, state.design
    if movie:
        return [Title(CONSTRAINT, movie.title[0].upper() + movie.title[1:], movie.note)]
    if is_blank(design):
        return [Title(CONSTRAINT, "How should the stage move?", "Choose its motions on the left.")]
    if options.part_only:
        return [Title(CONSTRAINT, design.name or "The part", str(state.report.type.type))]
    module = "" if state.module.whole else " from {} to {}".format(*state.module.between)
    if options.overlaid:
        note = f"{space_type}; {space_type.constraints}"
        return [Title(CONSTRAINT, f"Freedom and constraint space{module}", note)]
    found = []
    if options.freedom:
        name = "Freedom space" if design.want is None else "Wanted freedom space"
        found.append(Title(freedom_side(options), name + module, str(space_type)))
    if options.constraint:
        found.append(Title(CONSTRAINT, f"Constraint space{module}", space_type.constraints))
    return found


def legend(
    state: State, drawn: DrawnSpaces, options: ViewOptions, roles: set[str], actuation: bool
) -> list[LegendRow]:
    """A row for each style of line that is drawn, and for each of the elements' `roles`."""
    rows = []
    if not is_blank(state.design):
        if options.freedom:
            rows += _rows_of_families(drawn.freedom, freedom_side(options))
        rows += _rows_of_families(drawn.constraints(options), CONSTRAINT)
    if options.constraint and options.fade_redundant and state.repeated.any():
        rows.append(LegendRow(CONSTRAINT, "───", "would be redundant", "faint"))
    if options.outside:
        rows.append(LegendRow(CONSTRAINT, "╌╌╌", "outside the space", "faint"))
    if options.unwanted and state.module_count.unwanted:
        rows.append(LegendRow(CONSTRAINT, "◀━▶", "unwanted motion", "unwanted"))
    if actuation:
        rows.append(LegendRow(CONSTRAINT, "━━▶", "actuation space, and actuators", "actuation"))
    for role, label in ROLES.items():
        if role in roles:
            rows.append(LegendRow(CONSTRAINT, "▆▆▆", label, role))
    return rows


def draw_titles(canvas: Canvas, found: list[Title], options: ViewOptions, width: float) -> None:
    """Draw titles that are at most `width` wide. What does not fit in one goes to its note."""
    title_letters = max(int(width / _TITLE_LETTER_WIDTH), _FEWEST_LETTERS)
    note_letters = max(int(width / _NOTE_LETTER_WIDTH), _FEWEST_LETTERS)
    for side, text, note in found:
        # Spaces that do not break keep a point's coordinates on one line.
        text = _IN_PARENTHESES.sub(lambda point: point[0].replace(" ", "\u00a0"), text)
        first_line, *rest = wrap(text, title_letters) or [""]
        if rest:
            note = f"{' '.join(rest)}. {note}"
        note = fill(note, note_letters, max_lines=3, placeholder=" …")
        canvas.write(first_line, options.theme.text, (MARGIN, -14), [side], size=17, bold=True)
        canvas.write(note, options.theme.faint, (MARGIN, -42), [side])


def draw_legend(canvas: Canvas, rows: list[LegendRow], options: ViewOptions) -> None:
    """Draw each row in the lower left corner of its view."""
    for side in BOTH:
        from_bottom = [row for row in reversed(rows) if row.side == side]
        for index, row in enumerate(from_bottom):
            color, height = options.theme.color(row.role), 14 + _LEGEND_ROW_HEIGHT * index
            canvas.write(row.symbol, color, (MARGIN, height), [side])
            canvas.write(row.label, color, (MARGIN + _SYMBOL_WIDTH, height), [side])


def draw_verdict(canvas: Canvas, status: Status, options: ViewOptions) -> None:
    """Draw the verdict at the upper right, for a picture that has no panel beside it."""
    canvas.write(status.verdict, options.theme.color(status.role), (-MARGIN, -78), bold=True)


def _rows_of_families(families: list[Family], side: int) -> list[LegendRow]:
    kinds = {family.kind for family in families}
    return [
        LegendRow(side, style.symbol, style.label, kind)
        for kind, style in STYLES.items()
        if kind in kinds
    ]
