"""Designs that ship with the package."""

from __future__ import annotations

from pathlib import Path

from fact.errors import DesignError, shown, suggestion
from fact.files.reading import load
from fact.model.design import Design

_FOLDER = Path(__file__).parent


def example_names() -> list[str]:
    """The names of the designs that ship with the package.

    Returns
    -------
    list of str
        In alphabetical order. `example` takes any of them.

    Examples
    --------
    >>> import fact
    >>> "probe" in fact.example_names()
    True
    """
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    """The design file of an example."""
    if name not in example_names():
        raise DesignError(f"there is no example {shown(name)}. {suggestion(name, example_names())}")
    return _FOLDER / f"{name}.toml"


def example(name: str) -> Design:
    """One of the designs that ship with the package.

    Parameters
    ----------
    name : str
        One of `example_names`.

    Returns
    -------
    Design

    Raises
    ------
    DesignError
        If there is no such example.

    Examples
    --------
    >>> import fact
    >>> fact.check(fact.example("probe")).type.name
    'sphere of rotations'
    """
    return load(example_path(name))
