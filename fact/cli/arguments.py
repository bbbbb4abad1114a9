"""What several commands take."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from fact import values
from fact.errors import DesignError, shown
from fact.examples import example, example_names
from fact.files.inputs import input_files, protecting, require_new_outputs
from fact.files.reading import load
from fact.model.design import Design
from fact.model.motion import Motion, rotation, translation
from spacelib import SpaceType, space_type
from spacelib.words import listed

EXAMPLE = "example:"
"""Before the name of an example, in the place of a file."""

_MOTIONS = ("rx", "ry", "rz", "tx", "ty", "tz", "none")


@contextmanager
def opened(file: str, outputs: Iterable[Path | None] = ()) -> Iterator[Design]:
    """Open the design in a file or in "example:NAME", for the work of a command.

    Errors in the block name the file. No write in the block can replace the file or its meshes.
    The `outputs` are tested for that at once, so that a mistake does not wait for a long run.
    """
    if file in example_names() and not Path(file).exists():
        raise DesignError(f"no such file. For the example, write {EXAMPLE}{file}.", file=file)
    design = example(file.removeprefix(EXAMPLE)) if file.startswith(EXAMPLE) else load(file)
    try:
        with protecting(input_files(design, source_of(file))):
            require_new_outputs(output for output in outputs if output is not None)
            yield design
    except DesignError as error:
        raise type(error)(error.cause, error.key, error.file or file, error.line) from None


def source_of(file: str | None) -> Path | None:
    """The user's own design file that an argument names: None for an example, or for no file."""
    if file is None or file.startswith(EXAMPLE):
        return None
    return Path(file)


def catalog_entry(dof: str, number: str) -> SpaceType:
    """The type that two words of a command line name, as in "3 2"."""
    for word in (dof, number):
        if not word.isdecimal():
            raise DesignError(f"a type is two whole numbers, as in 3 2, not {shown(word)}.")
    try:
        return space_type(int(dof), int(number))
    except ValueError as error:
        raise DesignError(str(error)) from None


def require_suffix(path: Path | None, what: str, *suffixes: str) -> None:
    """Refuse a path with any other ending. `what` says what the file is, as in "a web page"."""
    if path and path.suffix.lower() not in suffixes:
        cause = f"the name of {what} ends in {listed(list(suffixes), 'or')}."
        raise DesignError(cause, file=str(path))


def named_motions(words: list[str], at: tuple[float, float, float]) -> list[Motion]:
    """The motions that the words of --want name. The rotations pass through the point `at`."""
    given = " ".join(words).replace(",", " ").split()
    names = [values.option("--want", values.one_of(*_MOTIONS), word) for word in given]
    motions = []
    for name in dict.fromkeys(names):
        if name.startswith("r"):
            motions.append(rotation(name[1], at))
        elif name.startswith("t"):
            motions.append(translation(name[1]))
    return motions
