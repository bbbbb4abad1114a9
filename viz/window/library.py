"""The dialog in which a design is chosen from the library, and sized."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QWidget,
)

from fact import Design, DesignError, Motion
from fact.library import CLASSES, Entry, search
from fact.library.listing import MEANINGS
from viz.editing.typed_text import parse_numbers
from viz.thumbnails import library_picture_path
from viz.window.widgets import Chooser, column, label, refill, row, sentence_list

_CAPTIONS = {"turn_deg": "Turn, deg", "pitch": "Pitch, mm/rad"}
"""Those of the parameters that are no plain lengths."""


class Library(QDialog):
    """The search on the left; the chosen design with its sizes on the right."""

    design: Design
    """It is set once the dialog is accepted."""

    def __init__(self, parent: QWidget, want: Sequence[Motion] | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Library")
        self.resize(860, 620)
        self._want = want
        self._found: list[Entry] = []
        self.fields: dict[str, QLineEdit] = {}
        self._types = sorted({(each.type.dof, each.type.number) for each in search()})
        self.words = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.type = Chooser(["Any type", *(f"{dof} DOF Type {n}" for dof, n in self._types)])
        self.category = Chooser(["Any class", *CLASSES.values()])
        self.suitable = QCheckBox("Only for the motions that I want")
        self.suitable.setEnabled(bool(want))
        self.suitable.setChecked(bool(want))
        self.rows = sentence_list()
        self._form = QFormLayout()
        self.title = label(role="title")
        self.about = label()
        self.problem = label(role="fault")
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Open | kinds.Cancel)
        self._open = buttons.button(kinds.Open)
        left, right, halves = QWidget(), QWidget(), QHBoxLayout(self)
        column(left, self.words, row(self.type, self.category), self.suitable, self.rows, margin=0)
        column(right, self.title, self.about, self._form, self.problem, None, self.picture, buttons)
        halves.addWidget(left, 1)
        halves.addWidget(right, 1)
        self.words.textChanged.connect(self._search)
        self.suitable.toggled.connect(self._search)
        for chooser in (self.type, self.category):
            chooser.currentIndexChanged.connect(self._search)
        self.rows.currentRowChanged.connect(self._describe)
        self.rows.itemDoubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._search()
        self.words.setFocus()

    @property
    def _entry(self) -> Entry | None:
        index = self.rows.currentRow()
        return self._found[index] if 0 <= index < len(self._found) else None

    def _search(self) -> None:
        self._found = search(
            self.words.text(),
            type=[None, *self._types][self.type.currentIndex()],
            want=self._want if self.suitable.isChecked() else None,
            in_class=[None, *CLASSES][self.category.currentIndex()],
        )
        refill(self.rows, [f"{each.title}  ·  {each.type.label}" for each in self._found])
        self.rows.setCurrentRow(0)
        self._describe()

    def _describe(self) -> None:
        entry = self._entry
        self.fields = {}
        while self._form.rowCount():
            self._form.removeRow(0)
        self._open.setEnabled(entry is not None)
        self.problem.clear()
        if entry is None:
            self.picture.setPixmap(QPixmap())
            self.title.setText("No design meets all that")
            self.about.clear()
            return
        self.picture.setPixmap(QPixmap(library_picture_path(entry.name)))
        self.title.setText(entry.title)
        self.about.setText(f"{entry.description}\n\nIdea: {entry.credit}.\n")
        for key, value in entry.parameters.items():
            self.fields[key] = QLineEdit(f"{value:g}")
            self.fields[key].setToolTip(MEANINGS[key])
            self._form.addRow(_CAPTIONS.get(key, f"{key.capitalize()}, mm"), self.fields[key])

    def accept(self) -> None:
        """Close the dialog with the chosen design, unless one of its sizes is not valid."""
        entry = self._entry
        if entry is None:
            return
        try:
            sizes = {
                key: parse_numbers(key, field.text(), "mm") for key, field in self.fields.items()
            }
            self.design = entry.design(**sizes)
        except DesignError as error:
            self.problem.setText(error.cause)
        else:
            super().accept()
