"""Running the window as a program."""

import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtWidgets import QApplication

from viz.editing.session import Session
from viz.window import dialogs
from viz.window.window import Window


def run(session: Session, theme: str | None = None) -> None:
    """Open a window, and return when it is closed."""
    app = QApplication.instance() or QApplication(["fact"])
    QApplication.setStyle("Fusion")  # the one style that follows a palette everywhere
    window = Window(session)
    if theme:
        window.set_theme(theme)
    show_unexpected_errors(window)
    QApplication.styleHints().colorSchemeChanged.connect(
        lambda: window.set_theme(window.theme_name)
    )
    # Python sees Ctrl-C only when it runs, which the watch on the file makes it do.
    signal.signal(signal.SIGINT, lambda *_: window.close())
    if window.height() < QApplication.primaryScreen().availableSize().height():
        window.show()
    else:  # it needs room for its frame too
        window.showMaximized()
    app.exec()


def show_unexpected_errors(window: Window) -> None:
    """From now on, show any uncaught error in a dialog, and keep the window open."""
    is_showing = False

    def show_message(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        nonlocal is_showing
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        if not is_showing:  # one that comes again while the dialog is open would pile up others
            is_showing = True
            try:
                dialogs.show_error(window, error, details)
            finally:
                is_showing = False

    sys.excepthook = show_message
