"""Fields for the keys of whatever is selected."""

from PySide6.QtWidgets import QFormLayout, QWidget

from fact import DesignError
from viz.editing.items import FieldText, shared_field_texts
from viz.window.controller import Controller
from viz.window.dialogs import error_text
from viz.window.fields import Field
from viz.window.widgets import column, label


class Inspector(QWidget):
    """The fields of the selection, if all of it is in one of the `groups` of items.

    A value that is rejected stays in its field, with the reason below.
    """

    def __init__(self, controller: Controller, *groups: str) -> None:
        super().__init__()
        self.controller = controller
        self._groups = groups
        self.fields: dict[str, Field] = {}
        self.error = label(role="fault")
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        self._shown: object = None
        self._entering = False
        column(self, self._form, self.error, margin=0)

    def refresh(self) -> None:
        selection = self.controller.session.selection
        is_in_groups = all(item.group in self._groups for item in selection)
        texts = shared_field_texts(list(selection.values())) if is_in_groups else {}
        self.setVisible(bool(texts))
        if (list(selection), texts) == self._shown:
            return
        self._shown = list(selection), texts
        if list(texts) != list(self.fields):
            self._rebuild(texts)
        # A rejected text stays while another field is entered, or it would be lost unseen.
        rejected = []
        if self._entering:
            rejected = [field for field in self.fields.values() if field.rejection]
        self.error.setText(" ".join(field.rejection for field in rejected))
        self.error.setVisible(bool(rejected))
        for key, (text, default) in texts.items():
            if self.fields[key] not in rejected:
                self.fields[key].setText(text)
                self.fields[key].setCursorPosition(0)
                self.fields[key].setPlaceholderText(default)

    def _rebuild(self, texts: dict[str, FieldText]) -> None:
        self.fields = {}
        while self._form.rowCount():
            taken = self._form.takeRow(0)
            for item in (taken.labelItem, taken.fieldItem):
                if widget := item.widget():  # it may be the one whose signal has led here
                    widget.hide()
                    widget.deleteLater()
        for key in texts:
            field = self.fields[key] = Field()
            field.editingFinished.connect(lambda key=key: self._enter(key))
            self._form.addRow(key, field)

    def _enter(self, key: str) -> None:
        field = self.fields.get(key)
        if not (field and field.isModified()):
            return
        try:
            self.controller.session.enter(key, field.text())
        except DesignError as error:
            field.rejection = error_text(error)
            self.error.setText(field.rejection)
            self.error.show()
            return
        field.rejection = ""
        field.setModified(False)
        field.clearFocus()  # or it would take Ctrl+Z for its own
        self._shown = None
        self._entering = True
        try:
            self.controller.refresh()
        finally:
            self._entering = False
