"""Steps 3 and 4: choosing flexures, or having them chosen."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from spacelib.words import Words
from viz.editing.picking import usable
from viz.editing.status import advice, concept_summary, count_text
from viz.window.controller import Controller
from viz.window.typed_flexure import Preview, TypedFlexure
from viz.window.widgets import (
    Chooser,
    button,
    column,
    heading,
    label,
    menu,
    refill,
    row,
    sentence_list,
    signals_blocked,
    toggle,
    tooltip,
)

_RANKING = (
    "By how far the first parasitic mode is above the wanted ones, and by symmetry and simplicity."
)
_REDUNDANT_FOR_SYMMETRY = 3
"""The `redundant` that the search is given when symmetry is asked for."""

_MOST_VISIBLE_MOTIONS = 6
_CHECKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class ConstraintsPage(QWidget):
    """The tools that add flexures, the choice of a module, and the concepts that were found."""

    def __init__(self, controller: Controller, preview: Preview) -> None:
        super().__init__()
        self.controller = controller
        self.advice = label()
        self.wire = toggle("Wire", partial(controller.set_tool, "wire"), "A click adds a wire (W)")
        self.blade = toggle(
            "Blade",
            partial(controller.set_tool, "blade"),
            "A click adds a blade, where the space has a whole plane of lines (B)",
        )
        self.typing = toggle("Type it", self.refresh, "Add a flexure by its coordinates")
        self.typed = TypedFlexure(controller, preview)
        self.module = ModuleChooser(controller)

        ways: dict[str, Callable[[], object]] = {
            "With wires": partial(controller.complete, ["wire"]),
            "With blades and wires": partial(controller.complete, ["blade", "wire"]),
            "With bent blades": partial(controller.complete, ["bent_blade"]),
            "With redundant wires, for symmetry": partial(
                controller.complete, ["wire"], _REDUNDANT_FOR_SYMMETRY
            ),
        }
        self.complete = button(
            "Complete it for me",
            self.complete_it,
            "Keep these flexures, and find the rest (Ctrl+Return)",
        )
        self.ways = button("How ", menu(self, ways), "Other ways to complete it")
        self.ways.setFixedWidth(self.ways.sizeHint().width())
        self.concepts_title = heading("Concepts, the best first")
        self.concepts = sentence_list()
        self.concepts_title.setToolTip(tooltip(_RANKING))
        self.concepts.currentRowChanged.connect(self._take_concept)
        column(
            self,
            label("Click the blue lines", "title"),
            self.advice,
            row(self.wire, self.blade, self.typing),
            self.typed,
            self.module,
            heading("Or"),
            row(self.complete, self.ways),
            self.concepts_title,
            self.concepts,
            None,
        )

    def complete_it(self) -> None:
        """Have the design completed with wires, and with blades too if that is the tool."""
        self.controller.complete(list({self.controller.tool, "wire"}))

    def refresh(self) -> None:
        controller, state = self.controller, self.controller.session.state
        self.advice.setText(advice(state))
        self.wire.setChecked(controller.tool == "wire")
        self.blade.setChecked(controller.tool == "blade")
        self.blade.setEnabled(bool(usable(state, "blade").any()))
        self.typed.setVisible(self.typing.isChecked())
        self.typed.refresh()
        self.module.refresh()
        for each in (self.complete, self.ways):
            each.setEnabled(state.design.want is not None)
        for shown in (self.concepts_title, self.concepts):
            shown.setVisible(bool(controller.concepts))
        with signals_blocked(self.concepts):
            refill(
                self.concepts,
                [concept_summary(*each) for each in enumerate(controller.concepts, 1)],
            )
            for index, concept in enumerate(controller.concepts):
                if concept.design is state.design:
                    self.concepts.setCurrentRow(index)

    def _take_concept(self, index: int) -> None:
        self.controller.edit(
            self.controller.session.replace_last_change, self.controller.concepts[index].design
        )


class ModuleChooser(QWidget):
    """The two bodies that new flexures join, and the motions that they leave between them."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.controller = controller
        self.ends = Chooser(), Chooser()
        for side, chooser in enumerate(self.ends):
            chooser.activated.connect(partial(self._join, side))
        self.add = button(
            "Add a body",
            lambda: controller.edit(controller.session.add_body),
            "For stages in series",
        )
        self.title = label("This module allows:")
        self.motions = QListWidget()
        self.count = label()
        self.motions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.motions.itemChanged.connect(self._allow)
        ends = row(self.ends[0], label("to"), self.ends[1])
        column(
            self,
            heading("Flexures go from"),
            ends,
            self.title,
            self.motions,
            self.count,
            self.add,
            margin=0,
        )
        self._shown: object = None

    def refresh(self) -> None:
        state = self.controller.session.state
        design, module = state.design, state.module
        self.count.setText(f"It has {count_text(state.module_count)}.")
        shown = design.body_names, design.want, module
        if shown == self._shown:
            return
        self._shown = shown
        for chooser, body in zip(self.ends, module.between, strict=True):
            chooser.offer(design.body_names, body)
        for each in (self.title, self.motions, self.count):
            each.setVisible(module.allowed is not None)
        words = Words(state.volume.frame, design.units)
        with signals_blocked(self.motions):
            refill(self.motions, [words.screw(motion.twist) for motion in design.want or ()])
            for index in range(self.motions.count()):
                self.motions.item(index).setCheckState(_CHECKS[index in (module.allowed or ())])
        rows = min(self.motions.count(), _MOST_VISIBLE_MOTIONS)
        self.motions.setFixedHeight(6 + rows * max(self.motions.sizeHintForRow(0), 0))

    def _join(self, side: int, index: int) -> None:
        """Put the body with an index at one end of the module: `side` 0 or 1."""
        session = self.controller.session
        names = session.design.body_names
        chosen, other_side = names[index], 1 - side
        ends = list(session.state.module.between)
        ends[side] = chosen
        if ends[other_side] == chosen:  # that end gets its usual body, or else the first other one
            candidates = [names[other_side], *names]
            ends[other_side] = next(name for name in candidates if name != chosen)
        self.controller.edit(session.join, tuple(ends))

    def _allow(self) -> None:
        session = self.controller.session
        states = [self.motions.item(index).checkState() for index in range(self.motions.count())]
        allowed = [index for index, state in enumerate(states) if state == Qt.CheckState.Checked]
        self.controller.edit(session.join, session.state.module.between, allowed)
