"""Which layers a scene shows, and how it draws them."""

from dataclasses import dataclass

from viz.style import LIGHT, Theme

LAYERS = {
    "freedom": "Freedom space",
    "constraint": "Constraint space",
    "surfaces": "Surfaces",
    "screws": "Screws and wrenches",
    "unwanted": "Unwanted motions",
    "outside": "Lines outside the space",
    "bodies": "Bodies",
    "actuation": "Actuation space",
}
"""The fields of `ViewOptions` that the user switches, with their names in the menus."""


@dataclass(frozen=True)
class ViewOptions:
    """The switches of a scene. docs/viewer.md describes the layers."""

    side_by_side: bool = True
    """If not, the two spaces are overlaid."""
    freedom: bool = True
    constraint: bool = True
    surfaces: bool = True
    screws: bool = False
    """Whether they are drawn even where the lines give the space its shape."""
    unwanted: bool = True
    outside: bool = False
    bodies: bool = True
    actuation: bool = False
    bold_wants: bool = False
    """Whether the wanted motions are drawn as they were stated, in bold."""
    fade_redundant: bool = False
    """Whether the lines that would be redundant are faint."""
    stress: bool = False
    captions: bool = True
    line_weight: float = 1.0
    """Scales the thickness of lines."""
    theme: Theme = LIGHT

    @property
    def split(self) -> bool:
        """Whether both spaces are shown, each in a view of its own."""
        return self.freedom and self.constraint and self.side_by_side

    @property
    def overlaid(self) -> bool:
        """Whether both spaces are shown in one view."""
        return self.freedom and self.constraint and not self.side_by_side

    @property
    def part_only(self) -> bool:
        """Whether neither space is shown, so that there is no need to see through the part."""
        return not (self.freedom or self.constraint)


PART_ONLY = ViewOptions(freedom=False, constraint=False, unwanted=False)
