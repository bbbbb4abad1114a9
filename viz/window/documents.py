"""Opening and saving designs, the list of recent ones, and noticing that a file has changed."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QWidget

import fact
from fact import Design, DesignError, DesignWarning
from fact.files.reading import SUFFIXES
from viz.editing.session import Session
from viz.window import dialogs
from viz.window.controller import Controller
from viz.window.dialogs import Button, Icon
from viz.window.fields import finish_typing, require_accepted_fields
from viz.window.widgets import button, column, label, row

_MOST_RECENT = 8
_WATCH_MILLISECONDS = 700
_KINDS = {"toml": "Design", "json": "Design as JSON"}
_READABLE = "Designs and tables (*.toml *.json *.xlsx *.xlsm *.csv *.tsv *.tab *.txt)"


class Documents:
    """The commands of the File menu that read or save a design."""

    def __init__(self, controller: Controller, settings: QSettings) -> None:
        self.controller = controller
        self._settings = settings
        self.notice = Notice(self._reload)
        self.recent_menu = QMenu("Open &recent", controller.window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        self.examples_menu = QMenu("Open an e&xample", controller.window)
        for name in fact.example_names():
            self.examples_menu.addAction(name, partial(self._begin, partial(_example, name)))
        self._last_stamp: object = None
        self.watch = QTimer(controller.window, interval=_WATCH_MILLISECONDS)
        self.watch.timeout.connect(self._check_disk)
        self.watch.start()
        self._add_to_recent()

    @property
    def recent(self) -> list[str]:
        """The paths of the recent files, the newest first."""
        found = self._settings.value("recent") or []
        return [str(each) for each in (found if isinstance(found, list) else [found])]

    def new(self) -> None:
        self._begin(lambda: Session(Design()))

    def open_from_library(self) -> None:
        from viz.window.library import Library  # the library is loaded only when it is needed

        dialog = Library(self.controller.window, self.controller.session.design.want)
        if dialog.exec():
            self._begin(lambda: Session(dialog.design))
        dialog.deleteLater()

    def open(self) -> None:
        folder = str(self.controller.session.path.parent) if self.controller.session.path else ""
        window = self.controller.window
        name, _ = QFileDialog.getOpenFileName(window, "Open a design", folder, _READABLE)
        if name:
            self.open_file(name)

    def open_file(self, name: str) -> None:
        self._begin(lambda: Session(fact.load(name), name))

    def save(self) -> bool:
        """Save the design to its own file, if it has one. Return whether it was saved."""
        if not require_accepted_fields(self.controller.window, "saved"):
            return False
        session = self.controller.session
        if session.path is None or session.path.suffix.lower() not in SUFFIXES:
            return self.save_as()
        question = f"{session.path.name} was changed by another program. Overwrite those changes?"
        if session.changed_on_disk and not dialogs.confirm(self.controller.window, question):
            return False
        return self._save_to(session.path)

    def save_as(self) -> bool:
        """Ask for a file, and save the design there. Return whether it was saved."""
        if not require_accepted_fields(self.controller.window, "saved"):
            return False
        beside = self.controller.session.path or Path("design")
        path = dialogs.where_to_write(self.controller.window, "Save the design", _KINDS, beside)
        return path is not None and self._save_to(path)

    def may_discard(self) -> bool:
        """Offer to save any changes. Return whether the design may now be closed."""
        finish_typing()
        if not self.controller.session.modified:
            return True
        question = "Save the changes to this design?"
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.show_message(self.controller.window, Icon.Question, question, buttons)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _begin(self, make_session: Callable[[], Session]) -> None:
        """Replace the design, and show the warnings that came of reading the new one."""
        if not self.may_discard():
            return
        with warnings.catch_warnings(
            record=True, action="always", category=DesignWarning
        ) as caught:
            opened = self.controller.edit(lambda: self.controller.begin(make_session()))
        if opened:
            self._add_to_recent()
            texts = [str(each.message) for each in caught or () if each.category is DesignWarning]
            self.notice.set_text(" ".join(texts))

    def _save_to(self, path: Path) -> bool:
        if not self.controller.edit(self.controller.session.save, path):
            return False
        self._add_to_recent()
        self.notice.set_text("")
        self.controller.status_message.emit(f"Saved {path}.")
        return True

    def _add_to_recent(self) -> None:
        if path := self.controller.session.path:
            without_repeats = list(dict.fromkeys([str(path.resolve()), *self.recent]))
            self._settings.setValue("recent", without_repeats[:_MOST_RECENT])

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for name in self.recent:
            self.recent_menu.addAction(name.replace("&", "&&"), partial(self.open_file, name))
        if not self.recent:
            self.recent_menu.addAction("None yet").setEnabled(False)

    def _check_disk(self) -> None:
        """Notice files that other programs have changed.

        This polls, since editors replace a file as they save it, which ends Qt's own watch on it.
        """
        session = self.controller.session
        if QApplication.activeModalWidget():
            return
        if self.controller.meshes_changed:
            self.controller.refresh()
            self.controller.status_message.emit("A mesh file has changed, so it is read again.")
        stamp = session.file_stamp
        if stamp == self._last_stamp:
            return
        self._last_stamp = stamp
        if not (session.path and session.changed_on_disk):
            self.notice.withdraw_offer()
        elif session.modified:
            self.notice.set_text(
                f"{session.path.name} has changed on disk, and so has the design here.",
                offer_reload=True,
            )
        else:
            self._reload()

    def _reload(self) -> None:
        try:
            self.controller.session.reload()
        except (DesignError, OSError) as error:
            self.notice.set_text(f"Not reloaded. {dialogs.error_text(error)}", offer_reload=True)
            return
        self.notice.set_text("")
        self.controller.refresh()
        self.controller.status_message.emit(
            "Reloaded, since the file has changed. Undo brings back what was here."
        )


class Notice(QWidget):
    """A bar above the view, for what should not interrupt."""

    def __init__(self, reload: Callable[[], None]) -> None:
        super().__init__()
        self.text = label(role="fault")
        self.reload = button("Reload", reload)
        line = row(self.text, self.reload, button("Dismiss", self.hide))
        for index, stretch in enumerate((1, 0, 0)):
            line.setStretch(index, stretch)
        column(self, line, margin=6)
        self.hide()

    def set_text(self, text: str, *, offer_reload: bool = False) -> None:
        """Show a text, or with "" hide the bar."""
        self.text.setText(text)
        self.reload.setVisible(offer_reload)
        self.setVisible(bool(text))

    def withdraw_offer(self) -> None:
        """Hide the bar if it offers to reload."""
        if self.reload.isVisible():
            self.hide()


def _example(name: str) -> Session:
    return Session(fact.example(name))
