"""The last step: seeing the part move, reading its figures, and writing it out."""

from dataclasses import replace
from itertools import zip_longest

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from fact.model.material_table import DEFAULT, MATERIALS
from spacelib.markup import blocks_of
from spacelib.words import counted
from viz.window.controller import Controller, Step
from viz.window.dialogs import show_blocks
from viz.window.outputs import Outputs
from viz.window.widgets import (
    Chooser,
    button,
    column,
    heading,
    label,
    refill,
    row,
    sentence_list,
    set_role,
    signals_blocked,
    tooltip,
)

_MOST_FIGURES = 6
_OWN_MATERIAL = "as in the file"
"""The choice for a material that the design gives by its properties."""


class PartPage(QWidget):
    """The material, the key figures, and the list of what can be played."""

    def __init__(self, controller: Controller, outputs: Outputs) -> None:
        super().__init__()
        self.controller = controller
        self.material = Chooser()
        self.material.textActivated.connect(self._set_material)
        self.figures = [(label(role="faint"), label()) for _ in range(_MOST_FIGURES)]
        """The name and the value of each."""
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        for line, cells in enumerate(self.figures):
            for place, cell in enumerate(cells):
                cell.setWordWrap(False)
                cell.setMinimumWidth(0)
                grid.addWidget(cell, line, place)
        self.note = label()
        self.details = button("All figures", self._show_all)
        self.choices = sentence_list()
        self.choices.itemSelectionChanged.connect(self._play_selected)
        self.stress = QCheckBox("Stress")
        self.actuation = QCheckBox("Actuation space")
        self.nonlinear = QCheckBox("Nonlinear, at its true size")
        self.nonlinear.setToolTip(
            tooltip("A motion follows the path that fact travel finds. That takes some seconds.")
        )
        self.nonlinear.clicked.connect(self._play_selected)
        self.stress.clicked.connect(self._show_stress)
        self.actuation.clicked.connect(lambda on: controller.set_options(actuation=on))
        self.stop = button("Stop", lambda: controller.play(None), "Space")
        self.record = button("Save as GIF", outputs.record)
        self.report = button("Write a report", outputs.report, "One HTML page, for a design review")
        column(
            self,
            row(label("Material"), self.material),
            grid,
            self.note,
            row(self.details, self.report),
            heading("Play a motion or a mode"),
            self.choices,
            row(self.stress, self.actuation),
            self.nonlinear,
            row(self.stop, self.record),
        )

    def refresh(self) -> None:
        design = self.controller.session.design
        material = design.material or DEFAULT
        name = material if isinstance(material, str) else _OWN_MATERIAL
        self.material.offer(dict.fromkeys([*MATERIALS, name]), name)
        self.report.setEnabled(bool(design.elements))
        self._show_figures()
        self._show_note()
        self._show_movie_controls()

    def play_or_stop(self) -> None:
        """Stop the movie, or play the current row. On another page it does nothing."""
        study = self.controller.study
        if not (study and study.choices and self.isVisible()):
            return
        self._play(None if self.controller.choice else max(self.choices.currentRow(), 0))

    def _show_figures(self) -> None:
        study = self.controller.study
        figures = study.key_figures if study else []
        for cells, texts in zip_longest(self.figures, figures):
            for cell, text in zip(cells, texts or ("", ""), strict=True):
                cell.setText(text)
                cell.setVisible(bool(text))

    def _show_note(self) -> None:
        """Show the line below the figures, and the button that leads to more."""
        controller, study = self.controller, self.controller.study
        has_elements = bool(controller.session.design.elements)
        was_cancelled = has_elements and not (study or controller.analysis_job.busy)
        if study:
            note = study.refusal or study.failing
            if study.warnings:
                note = f"{note} {counted(len(study.warnings), 'warning')}: see all figures.".strip()
        elif was_cancelled:
            note = "It has not been analysed."
        else:
            note = "" if has_elements else "Add flexures first."
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.note.setToolTip(tooltip(" ".join(study.warnings)) if study and study.warnings else "")
        set_role(self.note, "fault" if study and study.failing else "")
        self.details.setText("Analyse" if was_cancelled else "All figures")
        self.details.setEnabled(was_cancelled or bool(study and study.analysis))

    def _show_movie_controls(self) -> None:
        controller, study = self.controller, self.controller.study
        choices = study.choices if study else []
        playing = controller.choice and controller.choice._replace(nonlinear=False)
        with signals_blocked(self.choices):
            refill(self.choices, [choice.title for choice in choices])
            for index, choice in enumerate(choices):
                self.choices.item(index).setSelected(choice == playing)
        self.stress.setChecked(controller.options.stress)
        for box in (self.stress, self.nonlinear):
            box.setEnabled(bool(study and study.analysis))
        self.actuation.setChecked(controller.options.actuation)
        self.actuation.setEnabled(bool(study and study.actuation))
        for each in (self.stop, self.record):
            each.setEnabled(controller.movie is not None)

    def _play_selected(self) -> None:
        selected = self.choices.selectedIndexes()
        self._play(selected[0].row() if selected else None)

    def _play(self, index: int | None) -> None:
        if index is None or not self.controller.study:
            self.controller.play(None)
            return
        choice = self.controller.study.choices[index]
        nonlinear = self.nonlinear.isChecked() and choice.kind == "motion"
        self.controller.play(choice._replace(nonlinear=nonlinear))

    def _show_stress(self, on: bool) -> None:
        self.controller.set_options(stress=on)
        if on and not self.controller.choice:
            self.play_or_stop()

    def _set_material(self, name: str) -> None:
        if name != _OWN_MATERIAL:
            session = self.controller.session
            self.controller.edit(session.change, replace(session.design, material=name))

    def _show_all(self) -> None:
        study = self.controller.study
        if study is None:  # the analysis was cancelled, and this starts it again
            self.controller.go_to(Step.PART)
            return
        actuation = blocks_of(study.actuation) if study.actuation else []
        show_blocks(self.controller.window, "Analysis", [*study.analysis, *actuation])
