"""Small parts that the panels share. All show text as text, never as markup."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from html import escape

from PySide6.QtCore import QObject, QSignalBlocker, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QListWidget,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)


class Chooser(QComboBox):
    """A drop-down list that ignores the wheel."""

    def __init__(self, options: Iterable[str] = ()) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.addItems(list(options))

    def offer(self, options: Iterable[str], current: str) -> None:
        """Replace the options, and choose one."""
        self.clear()
        self.addItems(list(options))
        self.setCurrentText(current)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past it must not change the design


def label(text: str = "", role: str = "") -> QLabel:
    """A label that wraps. Its role sets its colour and its font."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    made.setMinimumWidth(1)  # a long name must not widen the panel
    set_role(made, role)
    return made


def badge() -> QLabel:
    """A label on a coloured background."""
    made = label(role="text badge")
    made.setMargin(5)
    return made


def heading(text: str) -> QLabel:
    return label(text, "heading")


def set_role(widget: QWidget, role: str) -> None:
    """Set the property by which the theme's style sheet colours a widget."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """A text as a tooltip. It is escaped, since Qt takes one for markup if it looks like that."""
    return f"<p>{escape(text)}</p>"


def button(
    text: str, run: Callable[[], object] | QMenu, hint: str = "", role: str = ""
) -> QPushButton:
    """A button that calls a function, or opens a menu. `hint` is its tooltip."""
    made = QPushButton(text)
    if isinstance(run, QMenu):
        made.setMenu(run)
    else:
        made.clicked.connect(lambda: run())
    made.setToolTip(tooltip(hint) if hint else "")
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setMinimumWidth(40)
    set_role(made, role)
    return made


def toggle(text: str, run: Callable[[], object], hint: str = "") -> QPushButton:
    """A button that stays down."""
    made = button(text, run, hint)
    made.setCheckable(True)
    return made


def menu(parent: QWidget, choices: Mapping[str, Callable[[], object]]) -> QMenu:
    """A menu of functions by their texts."""
    made = QMenu(parent)
    for text, run in choices.items():
        made.addAction(text, run)
    return made


def sentence_list() -> QListWidget:
    """A list whose rows wrap, and which takes the room that is left."""
    made = QListWidget()
    made.setWordWrap(True)
    made.setSpacing(2)
    made.setAlternatingRowColors(True)
    made.setResizeMode(QListWidget.ResizeMode.Adjust)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    made.setTextElideMode(Qt.TextElideMode.ElideNone)
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    made.setMinimumHeight(76)
    return made


def refill(rows: QListWidget, texts: list[str]) -> None:
    """Give a list these rows. If it has them already, it keeps its selection and its position."""
    if texts != [rows.item(index).text() for index in range(rows.count())]:
        rows.clear()
        rows.addItems(texts)


def row(*widgets: QWidget) -> QHBoxLayout:
    """Widgets side by side. Labels take only the room that they need."""
    made = QHBoxLayout()
    for widget in widgets:
        made.addWidget(widget, 0 if isinstance(widget, QLabel) else 1)
    return made


def column(owner: QWidget, *parts: QWidget | QLayout | None, margin: int = 10) -> QVBoxLayout:
    """Lay out parts one below another. None stands for the spare room, unless a list takes that."""
    made = QVBoxLayout(owner)
    made.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            made.addStretch(0)
        elif isinstance(part, QLayout):
            made.addLayout(part)
        else:
            takes_spare_room = part.sizePolicy().verticalPolicy() == QSizePolicy.Policy.Ignored
            made.addWidget(part, 1 if takes_spare_room else 0)
    return made


def scrolling(content: QWidget) -> QScrollArea:
    """A widget in an area that scrolls if it does not fit."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


@contextmanager
def signals_blocked(*senders: QObject) -> Iterator[None]:
    """Block the signals of widgets, so that what the program sets is not taken for user input."""
    blockers = [QSignalBlocker(sender) for sender in senders]
    try:
        yield
    finally:
        for blocker in blockers:
            blocker.unblock()
