"""Adding a flexure by its coordinates."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from fact import Blade, DesignError, Wire
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from viz.editing.status import VERDICTS
from viz.editing.typed_text import parse_direction, parse_numbers
from viz.window.controller import Controller
from viz.window.dialogs import error_text
from viz.window.widgets import button, column, label, set_role

Preview = Callable[[Element | None, str], None]


class TypedFlexure(QWidget):
    """The fields of a wire, or with a normal those of a blade. It is judged as it is typed."""

    def __init__(self, controller: Controller, preview: Preview) -> None:
        super().__init__()
        self.controller = controller
        hints = {"from": "x, y, z", "to": "x, y, z", "normal": "only for a blade"}
        self.fields = {key: QLineEdit(placeholderText=hint) for key, hint in hints.items()}
        self.verdict = label()
        self.add = button("Add", self._add)
        form = QFormLayout()
        form.setVerticalSpacing(3)
        for key, field in self.fields.items():
            field.textEdited.connect(lambda: preview(*self.refresh()))
            field.returnPressed.connect(self._add)
            form.addRow(key, field)
        column(self, form, self.verdict, self.add, margin=0)
        self.verdict.hide()

    def _flexure(self) -> Flexure:
        state = self.controller.session.state
        units = state.design.units
        start = parse_numbers("from", self.fields["from"].text(), units)
        end = parse_numbers("to", self.fields["to"].text(), units)
        normal = parse_direction("normal", self.fields["normal"].text(), units)
        if start is None or end is None:
            raise DesignError("give both 'from' and 'to'.")
        if normal is None:
            return Wire(start, end, between=state.module.between)
        return Blade(start, end, normal, between=state.module.between)

    def refresh(self) -> tuple[Flexure | None, str]:
        """Judge the flexure against the design, and return it with the role of its colour."""
        try:
            flexure = self._flexure()
        except DesignError:  # it is not all typed yet
            self.verdict.hide()
            return None, "selected"
        report = self.controller.session.state.judge(flexure)
        _, role = VERDICTS[report.verdict]
        self._show_verdict(str(report), role)
        return flexure, role

    def _add(self) -> None:
        try:
            flexure = self._flexure()
        except DesignError as error:
            self._show_verdict(error_text(error), "fault")
            return
        if self.controller.edit(self.controller.session.add, flexure):
            self.verdict.hide()
            for field in self.fields.values():
                field.clear()
            self.fields["from"].setFocus()

    def _show_verdict(self, text: str, role: str) -> None:
        self.verdict.setText(text)
        set_role(self.verdict, role)
        self.verdict.show()
