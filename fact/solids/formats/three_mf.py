"""Writing 3MF, as the 3MF Core Specification 1.3 lays it out: a ZIP archive of three XML files."""

import io
import zipfile
from collections.abc import Iterator
from xml.sax.saxutils import quoteattr

import trimesh

from spacelib.vectors import Array

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MODEL_PATH = "3D/3dmodel.model"
_CORE = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"

_CONTENT_TYPES = """\
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"""

_RELATIONSHIPS = f"""\
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/{_MODEL_PATH}"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"""


def three_mf_bytes(meshes: dict[str, trimesh.Trimesh], offset: Array) -> bytes:
    """A 3MF file with one named object for each closed mesh, in millimetres.

    The vertices are written from the point `offset`, and each build item moves its object there.
    """
    files = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _RELATIONSHIPS,
        _MODEL_PATH: "\n".join(_model_lines(meshes, offset)),
    }
    memory = io.BytesIO()
    with zipfile.ZipFile(memory, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, _DECLARATION + text)
    return memory.getvalue()


def _model_lines(meshes: dict[str, trimesh.Trimesh], offset: Array) -> Iterator[str]:
    yield f'<model xmlns="{_CORE}" unit="millimeter" xml:lang="en-US">'
    yield '<metadata name="Application">fact-flexure</metadata>'
    yield "<resources>"
    for number, (name, mesh) in enumerate(meshes.items(), 1):
        yield f'<object id="{number}" name={quoteattr(name)} type="model"><mesh><vertices>'
        for x, y, z in (mesh.vertices - offset).tolist():
            yield f'<vertex x="{x!r}" y="{y!r}" z="{z!r}"/>'
        yield "</vertices><triangles>"
        for first, second, third in mesh.faces.tolist():
            yield f'<triangle v1="{first}" v2="{second}" v3="{third}"/>'
        yield "</triangles></mesh></object>"
    yield "</resources><build>"
    transform = "1 0 0 0 1 0 0 0 1 " + " ".join(map(repr, offset.tolist()))
    for number in range(1, len(meshes) + 1):
        yield f'<item objectid="{number}" transform="{transform}"/>'
    yield "</build></model>\n"
