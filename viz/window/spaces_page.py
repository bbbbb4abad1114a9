"""Step 2: what the spaces are, and how they are drawn."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from spacelib import SpaceType
from viz.editing.state import is_blank
from viz.view_options import LAYERS
from viz.window.controller import Controller
from viz.window.widgets import column, heading, label, row, signals_blocked, toggle

_DENSITIES = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)


class Description(QWidget):
    """A type in words."""

    def __init__(self) -> None:
        super().__init__()
        self.title = label(role="title")
        self.freedoms = label()
        self.constraints = label()
        self.heading = heading("")
        self.rule = label()
        column(self, self.title, self.freedoms, self.constraints, self.heading, self.rule, margin=0)

    def show_type(self, entry: SpaceType) -> None:
        self.title.setText(entry.label)
        self.freedoms.setText(f"Freedoms: {entry.name}.")
        self.constraints.setText(f"Constraints: {entry.constraints}.")
        self.heading.setText("Selection rule" if entry.parallel else "Not parallel")
        self.rule.setText(entry.rule or entry.why_not_parallel or "")


class SpacesPage(QWidget):
    """The type of the wanted space, and the switches of the layers."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.controller = controller
        self.description = Description()
        self.side_by_side = toggle(
            "Side by side", partial(controller.set_options, side_by_side=True)
        )
        self.overlaid = toggle("Overlaid", partial(controller.set_options, side_by_side=False))
        self.layers = {key: QCheckBox(name) for key, name in LAYERS.items()}
        for key, box in self.layers.items():
            box.clicked.connect(lambda on, key=key: controller.set_options(**{key: on}))
        self.density = QSlider(Qt.Orientation.Horizontal)
        self.density.setMaximum(len(_DENSITIES) - 1)
        self.density.setPageStep(1)
        self.density.valueChanged.connect(self._set_density)
        views, density = row(self.side_by_side, self.overlaid), row(label("Density"), self.density)
        column(self, self.description, heading("Show"), views, *self.layers.values(), density, None)

    def refresh(self) -> None:
        state, options = self.controller.session.state, self.controller.options
        self.description.show_type(state.spaces.type.type)
        self.description.setVisible(not is_blank(state.design))
        self.side_by_side.setChecked(options.side_by_side)
        self.overlaid.setChecked(not options.side_by_side)
        for key, box in self.layers.items():
            box.setChecked(getattr(options, key))
        with signals_blocked(self.density):
            self.density.setValue(_DENSITIES.index(state.spaces.density))

    def _set_density(self, index: int) -> None:
        self.controller.edit(self.controller.session.set_density, _DENSITIES[index])
