"""Text fields whose value may be rejected, and making sure of them before a file is written."""

from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from viz.window import dialogs


class Field(QLineEdit):
    """A field that keeps a rejected text, and the reason, until the text is changed."""

    def __init__(self) -> None:
        super().__init__()
        self.rejection = ""
        self.textChanged.connect(self._forget_rejection)

    def _forget_rejection(self) -> None:
        self.rejection = ""


def finish_typing() -> None:
    """Leave the field that is being typed in, because only then does it take its text."""
    field = QApplication.focusWidget()
    if field and field.inherits("QLineEdit"):
        field.clearFocus()


def rejected_field(window: QWidget) -> Field | None:
    """Finish the typing, and return a field on show whose value the design does not have."""
    finish_typing()
    fields = window.findChildren(Field)
    return next((field for field in fields if field.rejection and field.isVisible()), None)


def require_accepted_fields(window: QWidget, done: str) -> bool:
    """Finish the typing, and return whether the design has all the values that are on show.

    If it has not, a message says that nothing was `done`: "saved" or "written".
    """
    field = rejected_field(window)
    if field is None:
        return True
    text = f"Nothing was {done}, because a field has a value that was not accepted."
    dialogs.show_message(window, dialogs.Icon.Warning, f"{text}\n\n{field.rejection}")
    field.setFocus()
    return False
