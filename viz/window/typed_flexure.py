"""Adding a flexure by its coordinates."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from fact import Blade, DesignError, Wire
from fact.elements.element import Element
from fact.elements.flexure import Flexure
from viz.editing.items import parsed
from viz.editing.status import VERDICTS
from viz.window.desk import Desk
from viz.window.dialogs import sentence
from viz.window.widgets import button, column, label, set_role

Preview = Callable[[Element | None, str], None]


class TypedFlexure(QWidget):
    """It is judged and previewed as it is typed. With a normal it is a blade."""

    def __init__(self, desk: Desk, preview: Preview) -> None:
        super().__init__()
        self.desk = desk
        hints = {"from": "x, y, z", "to": "x, y, z", "normal": "only for a blade"}
        self.fields = {key: QLineEdit(placeholderText=hint) for key, hint in hints.items()}
        self.verdict, self.add, form = label(), button("Add", self._add), QFormLayout()
        form.setVerticalSpacing(3)
        for key, field in self.fields.items():
            field.textEdited.connect(lambda: preview(*self.refresh()))
            field.returnPressed.connect(self._add)
            form.addRow(key, field)
        column(self, form, self.verdict, self.add, margin=0)
        self.verdict.hide()

    def _flexure(self) -> Flexure:
        state = self.desk.session.state
        start, end, normal = (
            parsed(k, f.text(), state.design.units) for k, f in self.fields.items()
        )
        if start is None or end is None:
            raise DesignError("give both 'from' and 'to'.")
        if normal is None:
            return Wire(start, end, between=state.module.between)
        return Blade(start, end, normal, between=state.module.between)

    def refresh(self) -> tuple[Flexure | None, str]:
        """Judge it against the design as it is now. Returns it, with the name of its colour."""
        try:
            flexure = self._flexure()
        except DesignError:  # it is not all typed yet
            self.verdict.hide()
            return None, "selected"
        report = self.desk.session.state.judge(flexure)
        self._say(str(report), role := VERDICTS[report.verdict][1])
        return flexure, role

    def _add(self) -> None:
        try:
            flexure = self._flexure()
        except DesignError as error:
            self._say(sentence(error), "fault")
            return
        if self.desk.edit(self.desk.session.add, flexure):
            self.verdict.hide()
            for field in self.fields.values():
                field.clear()
            self.fields["from"].setFocus()

    def _say(self, text: str, role: str) -> None:
        self.verdict.setText(text)
        set_role(self.verdict, role)
        self.verdict.show()
