"""Writing the part, the report, a picture or a movie, each in the background."""

from functools import partial
from pathlib import Path

import fact
from fact import ExportReport
from viz import files
from viz.window import dialogs
from viz.window.controller import Controller
from viz.window.fields import require_accepted_fields

_PARTS = {
    "stl": "STL",
    "step": "STEP",
    "3mf": "3MF",
    "obj": "OBJ",
    "ply": "PLY",
    "glb": "glTF",
    "dxf": "DXF outline",
    "svg": "SVG outline",
    "inp": "CalculiX deck",
}


class Outputs:
    """The commands that write something other than the design itself."""

    def __init__(self, controller: Controller) -> None:
        self.controller = controller

    def export(self) -> None:
        """Ask for a file, and write the part to it."""
        if path := self._ask_for_file("Export the part", _PARTS):
            task = partial(fact.export, self._part, path)
            self.controller.file_job.start("Exporting", task, self._on_exported)

    def report(self) -> None:
        """Ask for a file, and write the page for a design review to it."""
        if path := self._ask_for_file("Write a report", {"html": "Web page"}):
            self._write(path, partial(files.write_report, self._part, path))

    def record(self) -> None:
        """Ask for a file, and write the movie that is playing to it."""
        choice = self.controller.choice
        if choice is None:
            return
        if path := self._ask_for_file("Save the motion", {"gif": "Animation"}):
            options = self.controller.options
            self._write(path, partial(files.write_gif, self._part, path, choice, options))

    @property
    def _part(self) -> fact.Part:
        """It is built only in the process that writes the file."""
        return fact.Part(self.controller.session.design)

    def _on_exported(self, report: ExportReport) -> None:
        self.controller.status_message.emit(str(report))
        has_warning = any(note.startswith("Warning") for note in report.notes)
        icon = dialogs.Icon.Warning if has_warning else dialogs.Icon.Information
        text = "\n\n".join([str(report), *report.notes])
        dialogs.show_message(self.controller.window, icon, text)

    def _write(self, path: Path, task: partial[None]) -> None:
        def on_written(_: None) -> None:
            self.controller.status_message.emit(f"Wrote {path}.")

        self.controller.file_job.start(f"Writing {path.name}", task, on_written)

    def _ask_for_file(self, title: str, kinds: dict[str, str]) -> Path | None:
        """A file that may be written now; None if there is none."""
        window, session = self.controller.window, self.controller.session
        if not require_accepted_fields(window, "written"):
            return None
        if self.controller.file_job.busy:
            text = "Another file is still being written."
            dialogs.show_message(window, dialogs.Icon.Information, text)
            return None
        path = dialogs.where_to_write(window, title, kinds, session.path or Path("design"))
        if path is None or not self.controller.edit(session.require_new_output, path):
            return None
        return path
