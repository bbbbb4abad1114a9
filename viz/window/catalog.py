"""The chart of the 50 types, and the page on which one of them is explored."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSlider, QToolButton, QVBoxLayout, QWidget

from fact import Design
from spacelib import TYPES, SpaceType
from viz.editing.wants import catalog_scale, example_motions, parameters
from viz.thumbnails import thumbnail_path
from viz.window.controller import Controller, Step
from viz.window.spaces_page import Description
from viz.window.widgets import (
    button,
    column,
    heading,
    label,
    row,
    set_role,
    signals_blocked,
    toggle,
    tooltip,
)

_MOST_ROWS = 8
_PICTURE = QSize(104, 52)
_MOST_SLIDERS = 5
"""Three pitches and two angles."""


class Chart(QWidget):
    """A tile for each type, in columns by DOF. A click calls `chosen` with the type."""

    def __init__(self, chosen: Callable[[SpaceType], None]) -> None:
        super().__init__()
        self.tiles = {entry: _tile(entry, partial(chosen, entry)) for entry in TYPES}
        columns = QHBoxLayout()
        columns.setSpacing(0)
        for dof in range(7):
            tiles = [tile for entry, tile in self.tiles.items() if entry.dof == dof]
            tiles_in_a_row = math.ceil(len(tiles) / _MOST_ROWS)
            grid = QGridLayout()
            grid.setSpacing(2)
            for index, tile in enumerate(tiles):
                grid.addWidget(tile, *divmod(index, tiles_in_a_row))
            title = label(f"{dof} DOF", "title")
            title.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            stack = QVBoxLayout()
            stack.addWidget(title)
            stack.addLayout(grid)
            stack.addStretch()
            columns.addStretch()
            columns.addLayout(stack)
        columns.addStretch()
        key = (
            "Freedom space on the left, constraint space on the right. The outlined types are "
            "parallel: one stage on wires and blades can have them. Click one to open it in 3D."
        )
        column(self, columns, label(key, "faint"), margin=4).setSpacing(2)


def _tile(entry: SpaceType, chosen: Callable[[], None]) -> QToolButton:
    tile = QToolButton()
    tile.setText(f"Type {entry.number}")
    tile.setIconSize(_PICTURE)
    tile.setIcon(QIcon(str(thumbnail_path(entry))))
    tile.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    tile.setFixedSize(_PICTURE + QSize(10, 22))
    tile.setToolTip(tooltip(str(entry)))
    tile.setAccessibleName(str(entry))
    tile.clicked.connect(lambda: chosen())
    set_role(tile, "parallel tile" if entry.parallel else "tile")
    return tile


class TypePage(QWidget):
    """It shows a type in the 3D view, and leaves the design alone until that is taken."""

    def __init__(self, controller: Controller, back: Callable[[], None]) -> None:
        super().__init__()
        self.controller = controller
        self.description = Description()
        self.entry = TYPES[0]
        self.sliders = [(label(), QSlider(Qt.Orientation.Horizontal)) for _ in range(_MOST_SLIDERS)]
        for _, slider in self.sliders:
            slider.valueChanged.connect(self._slide)
        self.special = label(role="unwanted")
        """It says so if the sliders have reached another type."""
        self.overlaid = toggle(
            "Overlaid",
            lambda: controller.set_options(side_by_side=not controller.options.side_by_side),
        )
        self.back = button("Back to the chart", back)
        controls = [part for pair in self.sliders for part in pair]
        self.title = heading("Parameters")
        column(
            self,
            self.description,
            self.title,
            *controls,
            self.special,
            None,
            row(self.overlaid, self.back),
        )

    def open(self, entry: SpaceType) -> None:
        """Show a type, with its sliders at the values of its example."""
        self.entry = entry
        own = parameters(entry)
        self.title.setVisible(bool(own))
        for index, (name, slider) in enumerate(self.sliders):
            name.setVisible(index < len(own))
            slider.setVisible(index < len(own))
        for each, (_, slider) in zip(own, self.sliders, strict=False):
            with signals_blocked(slider):
                slider.setRange(round(each.low), round(each.high))
                slider.setValue(round(each.value))
        self._slide()

    def use(self) -> None:
        """Make its motions the wanted ones."""
        if self.controller.catalog_state:
            session = self.controller.session
            want = self.controller.catalog_state.design.want
            self.controller.edit(session.change, replace(session.design, want=want))
            self.controller.go_to(Step.CONSTRAINTS)

    def refresh(self) -> None:
        if self.controller.catalog_state:
            found = self.controller.catalog_state.spaces.type.type
            self.description.show_type(self.entry)
            self.special.setText("" if found == self.entry else f"With these values it is {found}.")
            self.overlaid.setChecked(not self.controller.options.side_by_side)

    def _slide(self) -> None:
        design = self.controller.session.design
        scale = catalog_scale(design)
        settings = {}
        for parameter, (caption, slider) in zip(parameters(self.entry), self.sliders, strict=False):
            value = settings[parameter.name] = slider.value()
            if parameter.is_angle:
                caption.setText(f"{parameter.name}: {value}°")
            else:
                caption.setText(f"{parameter.name}: {value * scale:.3g} {design.units}/rad")
        motions = example_motions(self.entry, scale, settings)
        self.controller.show_catalog_design(Design(units=design.units, want=motions))
