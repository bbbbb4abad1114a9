"""What the parts of the window share: the session, the step, and the results of work under way."""

from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import fact
from fact import Concept, Design, DesignError
from fact.files.mesh_paths import mesh_versions
from viz.editing.picking import Tool, usable
from viz.editing.session import Session
from viz.editing.state import State, is_blank
from viz.scene.scene import SceneContent
from viz.style import LIGHT
from viz.view_options import PART_ONLY, ViewOptions
from viz.window import dialogs
from viz.window.jobs import Job
from viz.work.bodies import Bodies
from viz.work.movie import Movie
from viz.work.study import MovieChoice, Study, movie_of

_CONCEPTS = 5
"""How many are offered when a design is completed."""


class Step(IntEnum):
    """The pages of the window, in their order."""

    MOTIONS = 0
    SPACES = 1
    CONSTRAINTS = 2
    PART = 3


_OPTIONS_OF_STEPS = {
    Step.MOTIONS: ViewOptions(constraint=False, unwanted=False, bold_wants=True),
    Step.SPACES: ViewOptions(unwanted=False),
    Step.CONSTRAINTS: ViewOptions(side_by_side=False, freedom=False, fade_redundant=True),
    Step.PART: PART_ONLY,
}


class Controller(QObject):
    """It runs the commands of all the panels, and starts the work that follows from them."""

    changed = Signal()
    """Everything on show must be refreshed."""
    status_message = Signal(str)
    """For the status bar."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self.window = window
        self.theme = LIGHT
        self.tool: Tool = "wire"
        self.body_job = Job(self, self._on_no_bodies)
        self.search_job = Job(self, self.show_error)
        self.analysis_job = Job(self, self._on_no_analysis)
        self.file_job = Job(self, self.show_error)
        self._options = dict(_OPTIONS_OF_STEPS)
        self.begin(session)

    def begin(self, session: Session) -> None:
        """Start on another design, and forget all that was known of the last."""
        self.session = session
        self.step = Step.MOTIONS if is_blank(session.design) else Step.SPACES
        self.catalog_state: State | None = None
        """A type of the catalog that is on show instead of the design."""
        self.bodies: Bodies | None = None
        self.body_error = ""
        """Why there are no bodies."""
        self.study: Study | None = None
        self.choice: MovieChoice | None = None
        """What is to be played. Its `movie` comes later."""
        self.movie: Movie | None = None
        self.concepts: list[Concept] = []
        self._design: Design | None = None
        """The design whose bodies were last asked for."""
        self._mesh_versions: tuple[object, ...] = ()
        self._studied: Design | None = None
        """The design whose study was last asked for."""
        self.status_message.emit("")
        self.refresh()

    @property
    def options(self) -> ViewOptions:
        """Those of the present step."""
        return replace(self._options[self._shown_step], theme=self.theme)

    @property
    def _shown_step(self) -> Step:
        return Step.SPACES if self.catalog_state else self.step

    @property
    def content(self) -> SceneContent:
        """What the 3D view is to show."""
        if self.catalog_state:
            return SceneContent(self.catalog_state, self.options)
        state = self.session.state
        actuation = self.study.actuation if self.study else None
        lines = usable(state, self.tool) if self.step == Step.CONSTRAINTS else None
        selection = list(self.session.selection)
        return SceneContent(
            state, self.options, self.bodies, selection, self.movie, actuation, lines
        )

    @property
    def meshes_changed(self) -> bool:
        """Whether a mesh file has changed since the work on the bodies and figures was begun."""
        return self._design is not None and mesh_versions(self._design) != self._mesh_versions

    def edit(self, change: Callable[..., object], *arguments: object) -> bool:
        """Run a command and show its result, or its error. Return whether it succeeded."""
        try:
            change(*arguments)
        except (DesignError, OSError) as error:
            self.show_error(error)
            return False
        finally:
            self.refresh()
        return True

    def show_error(self, error: BaseException) -> None:
        dialogs.show_error(self.window, error)

    def go_to(self, step: Step) -> None:
        """Show the page of a step. An analysis that was cancelled is tried again."""
        self.step = step
        self.catalog_state = None
        if step != Step.PART:
            self.choice = self.movie = None
        if step != Step.MOTIONS:  # what cannot be seen must not be deleted
            self.session.select(item for item in self.session.selection if item.group != "want")
        if not (self.study or self.analysis_job.busy):
            self._studied = None
        self.refresh()

    def set_options(self, **changes: Any) -> None:
        """Change some options of the present step."""
        step = self._shown_step
        self._options[step] = replace(self._options[step], **changes)
        self.refresh()

    def set_tool(self, tool: Tool) -> None:
        """Choose what a click on a line adds."""
        self.tool = tool
        if tool == "blade" and not usable(self.session.state, tool).any():
            self.status_message.emit(
                "A blade needs a whole plane of constraint lines. This space has none."
            )
        self.refresh()

    def show_catalog_design(self, design: Design | None) -> None:
        """Show the spaces of a type's example in the place of the design; with None, stop."""
        self.catalog_state = State.of(design, self.session.state.spaces.density) if design else None
        self.refresh()

    def complete(self, kinds: list[str], redundant: int | None = None) -> None:
        """Have the rest of the flexures found, and take the best concept."""
        design = self.session.design

        def on_concepts(concepts: list[Concept]) -> None:
            if concepts[0].design == design:
                self.status_message.emit("The design is complete already.")
                return
            self.concepts = concepts
            self.session.select()
            self.edit(partial(self.session.change, concepts[0].design, refit=True))

        self.go_to(Step.CONSTRAINTS)
        task = partial(fact.concepts, design, kinds, _CONCEPTS, redundant=redundant)
        self.search_job.start("Laying out", task, on_concepts, reporting=True)

    def play(self, choice: MovieChoice | None) -> None:
        """Have a movie made and play it; with None, stop. The last one runs on meanwhile."""

        def on_movie(movie: Movie) -> None:
            self.movie = movie if self.choice == choice else None
            self.refresh()

        self.choice = choice
        if choice is None:
            self.movie = None
        else:
            self.analysis_job.start(
                "Bending", partial(movie_of, self.session.design, choice), on_movie
            )
        self.refresh()

    def refresh(self) -> None:
        """Start the work that the present design needs, and have everything shown again."""
        design = self.session.design
        if design is not self._design:
            self._start_over(design)
        elif self.meshes_changed:
            self.concepts = []
            self._start_over(design)
        if not any(concept.design is design for concept in self.concepts):
            self.concepts = []
        if self.tool == "blade" and not usable(self.session.state, "blade").any():
            self.tool = "wire"
        needs_study = self.step == Step.PART or self.options.actuation
        if needs_study and design.elements and self._studied is not design:
            self._studied = design
            self.analysis_job.start("Analysing", partial(Study.of, design), self._on_study)
        self.changed.emit()

    @property
    def jobs(self) -> tuple[Job, ...]:
        return self.search_job, self.analysis_job, self.file_job, self.body_job

    def close(self) -> None:
        """End all work."""
        for job in self.jobs:
            job.cancel()

    def _start_over(self, design: Design) -> None:
        """Drop the results and the work of the design before, and have new bodies grown."""
        self._design = design
        self._mesh_versions = mesh_versions(design)
        self.body_error = ""
        self.study = self._studied = self.choice = self.movie = None
        for job in (self.search_job, self.analysis_job):
            if job.busy:
                job.cancel()
        self.body_job.start("Growing", partial(Bodies.of, design), self._on_bodies)

    def _on_bodies(self, bodies: Bodies) -> None:
        self.bodies = bodies
        self.changed.emit()

    def _on_no_bodies(self, error: BaseException) -> None:
        """Keep the reason for the panel. A dialog would come again after every edit."""
        self.bodies = None
        self.body_error = dialogs.error_text(error).strip().splitlines()[-1]
        self.changed.emit()

    def _on_no_analysis(self, error: BaseException) -> None:
        self.play(None)
        self.show_error(error)

    def _on_study(self, study: Study) -> None:
        self.study = study
        self.changed.emit()
