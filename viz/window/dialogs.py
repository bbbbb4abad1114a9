"""Messages, questions and the choice of files."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QTextBrowser, QWidget

from fact import DesignError
from spacelib.markup import Block, as_html
from viz.window.widgets import button, column

Button = QMessageBox.StandardButton
Icon = QMessageBox.Icon


def show_message(
    parent: QWidget, icon: Icon, text: str, buttons: Button = Button.Ok, details: str = ""
) -> int:
    """Show a message, and return the button that closed it."""
    box = QMessageBox(icon, "fact", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    answer = box.exec()
    box.deleteLater()
    return answer


def confirm(parent: QWidget, question: str) -> bool:
    """Ask a question, and return whether the answer is yes."""
    return show_message(parent, Icon.Question, question, Button.Yes | Button.No) == Button.Yes


def error_text(error: BaseException) -> str:
    """An error as a sentence. It starts with a capital, unless it starts with a file's name."""
    if isinstance(error, OSError):
        cause = f"{error.strerror or error}."
        return f"{error.filename}: {cause}" if error.filename else cause
    text = str(error)
    return text if getattr(error, "file", None) else text[:1].upper() + text[1:]


def show_error(parent: QWidget, error: BaseException, details: str = "") -> None:
    """Show an error: the cause of bad input, or else that the program is at fault."""
    if isinstance(error, DesignError | OSError):
        show_message(parent, Icon.Warning, error_text(error))
    else:
        text = "That failed through a fault in this program. The design can still be saved."
        show_message(parent, Icon.Critical, text, details=details or str(error))


def show_blocks(parent: QWidget, title: str, blocks: Iterable[Block]) -> None:
    """Show a report in a dialog."""
    dialog, page = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle(title)
    page.document().setDefaultStyleSheet("td, th { padding-right: 14px }")
    page.setHtml(as_html(blocks))
    column(dialog, page, button("Close", dialog.accept))
    dialog.resize(min(900, parent.width() - 60), parent.height() - 60)
    dialog.exec()
    dialog.deleteLater()


def where_to_write(parent: QWidget, title: str, kinds: dict[str, str], beside: Path) -> Path | None:
    """Ask for a file to write; None if that is cancelled.

    `kinds` names each suffix. A name that is typed without one gets that of the chosen kind.
    """
    filters = {f"{name} (*.{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(parent, title, "", ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.filterSelected.connect(lambda text: dialog.setDefaultSuffix(filters[text]))
    first = next(iter(kinds))
    dialog.setDefaultSuffix(first)
    dialog.selectFile(str(beside.with_suffix(f".{first}")))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
