"""A design file names its mesh files from its own folder."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from fact.model.design import Design
from fact.model.shapes import Mesh, file_version


def as_read_from(design: Design, file: Path) -> Design:
    """The design with its meshes looked for from the folder of the file that it was read from."""
    return _with_meshes(design, lambda mesh: replace(mesh, folder=_folder(file)))


def as_written_to(design: Design, file: Path) -> Design:
    """The design as the text of that file gives it, before its folder is known."""
    return _with_meshes(design, lambda mesh: replace(mesh.seen_from(_folder(file)), folder=""))


def meshes_of(design: Design) -> list[Mesh]:
    """The meshes of all the bodies of a design."""
    return [mesh for body in design.bodies for mesh in body.meshes]


def mesh_versions(design: Design) -> tuple[object, ...]:
    """Something that changes with any mesh file of a design. A cached result must depend on it."""
    return tuple(file_version(mesh) for mesh in meshes_of(design))


def _folder(file: Path) -> str:
    return os.fspath(file.resolve().parent)


def _with_meshes(design: Design, change: Callable[[Mesh], Mesh]) -> Design:
    if not any(body.mesh for body in design.bodies):
        return design
    bodies = [replace(body, mesh=[change(mesh) for mesh in body.meshes]) for body in design.bodies]
    return replace(design, bodies=bodies)
