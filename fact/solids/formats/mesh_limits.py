"""Refusing a mesh file that is too large, from its sizes and counts, before it is parsed.

A parser needs up to a hundred times a file's size in memory. And a small file can hold a huge
mesh: 3MF is compressed, and both 3MF and GLB can place one object any number of times.
"""

import io
import json
import re
import struct
import zipfile
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from graphlib import TopologicalSorter
from typing import Any

from fact.errors import DesignError
from fact.files.archives import open_archive, require_small, scan_tags

MAX_BYTES = 64_000_000
MAX_TRIANGLES = 200_000
"""The largest file and the largest mesh. They bound the memory and the time for reading one."""

MAX_VERTICES = 3 * MAX_TRIANGLES
"""As many as a file has in which no two triangles share one."""

_MAX_OBJECTS = 5000
"""Each object, and each copy of one, costs the parser about a millisecond."""

_MAX_LINES = 2_000_000
"""The most lines of a text file. That is more than the most triangles need."""

_MAX_XML_ELEMENTS = _MAX_LINES // 2
_MAX_OBJ_WORDS = 4 * _MAX_LINES
"""An OBJ line for a vertex or a triangle has four words."""

_MAX_PLY_HEADER_BYTES = 100_000
"""How far the end of a PLY header is looked for."""

_MAX_PLY_FACE_NUMBERS = 12 * MAX_TRIANGLES
"""A triangle takes its length and three indices, and may have six texture coordinates."""

_MAX_GLB_JSON_BYTES = 8_000_000
"""The longest description of a GLB scene. It is parsed before anything can be counted."""

_MAX_GLB_ATTRIBUTES = 8 * MAX_VERTICES
"""The most entries of all accessors. One with no data in the file stands for that many zeros."""

_GLB_HEADER = struct.Struct("<4sIII4s")
"""The magic word, the version and the file's length; the description's length and its type."""

_STL_HEADER_BYTES, _STL_TRIANGLE_BYTES = 84, 50

_PLY_SIZES = {
    **dict.fromkeys(("char", "uchar", "int8", "uint8"), 1),
    **dict.fromkeys(("short", "ushort", "int16", "uint16", "float16"), 2),
    **dict.fromkeys(("int", "uint", "int32", "uint32", "float", "float32"), 4),
    **dict.fromkeys(("double", "float64", "int64", "uint64"), 8),
}
"""The bytes of each type of number."""

_GLB_TRIANGLES = 4
"""The `mode` of a primitive that lists each triangle. Strips and fans have higher ones."""

_GLB_COMPRESSIONS = ("KHR_draco_mesh_compression", "EXT_meshopt_compression")


def within_limits(kind: str, data: bytes) -> bytes:
    """The bytes to give to the parser for a file of this kind, such as "stl".

    Raises `DesignError` if the file passes a limit, and any other error if it is not valid.
    """
    if kind == "3mf":
        return _checked_3mf(data)
    checks = {"stl": _check_stl, "obj": _check_obj, "ply": _check_ply, "glb": _check_glb}
    checks[kind](data)
    return data


def require_few(count: int, things: str, limit: int) -> None:
    """Raise `DesignError` if a mesh has more than `limit` of some things, such as "triangles"."""
    if count > limit:
        raise DesignError(f"has {count:,} {things}; the limit is {limit:,}. Simplify it.")


def is_text_stl(data: bytes) -> bool:
    """Whether an STL file is text. A binary one may start with "solid" too, but holds zeros."""
    return b"\0" not in data[: 10 * _STL_HEADER_BYTES]


def binary_stl_triangles(data: bytes) -> int:
    """How many triangles a binary STL file has room for."""
    return max(len(data) - _STL_HEADER_BYTES, 0) // _STL_TRIANGLE_BYTES


def binary_stl_bytes(triangles: int) -> int:
    """The size of a binary STL file with so many triangles."""
    return _STL_HEADER_BYTES + _STL_TRIANGLE_BYTES * triangles


def _check_stl(data: bytes) -> None:
    if not is_text_stl(data):
        require_few(binary_stl_triangles(data), "triangles", MAX_TRIANGLES)
        return
    text = data.lower()
    require_few(text.count(b"vertex") // 3, "triangles", MAX_TRIANGLES)
    require_few(text.count(b"normal"), "normals", MAX_VERTICES)
    require_few(text.count(b"endsolid"), "objects", _MAX_OBJECTS)


def _check_obj(data: bytes) -> None:
    lines = max(data.count(b"\n"), data.count(b"\r"))
    if lines > _MAX_LINES:  # too many to go through, so the commonest cause is named if it can be
        require_few(data.count(b"\nf "), "faces", MAX_TRIANGLES)
        require_few(lines, "lines", _MAX_LINES)
    keywords: Counter[bytes] = Counter()
    triangles = word_count = 0
    text = re.sub(rb"\\\r?\n", b" ", data)  # a backslash continues a line
    for line in io.BytesIO(text.replace(b"\r", b"\n")):
        words = line.split(maxsplit=MAX_VERTICES)
        if words and not words[0].startswith(b"#"):
            keywords[words[0][:10]] += 1  # cut short, so that long words take no memory
            word_count += len(words)
            if words[0] == b"f":  # a polygon of n corners makes n - 2 triangles
                triangles += len(words) - 3
    require_few(triangles, "triangles", MAX_TRIANGLES)
    require_few(keywords[b"v"], "vertices", MAX_VERTICES)
    require_few(word_count, "words and numbers", _MAX_OBJ_WORDS)
    require_few(keywords[b"o"] + keywords[b"usemtl"], "objects", _MAX_OBJECTS)


def _check_ply(data: bytes) -> None:
    end = data.index(b"end_header", 0, _MAX_PLY_HEADER_BYTES)
    header = [line.split() for line in data[:end].decode("latin-1").lower().splitlines()]
    counts = {words[1]: int(words[2]) for words in header if words[:1] == ["element"]}
    require_few(counts.get("face", 0), "faces", MAX_TRIANGLES)
    require_few(counts.get("vertex", 0), "vertices", MAX_VERTICES)
    require_few(sum(counts.values()), "elements", _MAX_LINES)
    # A face may have any number of corners, which shows only in the size of the data.
    is_text = any(words[:2] == ["format", "ascii"] for words in header)
    if is_text:
        require_few(data.count(b"\n"), "lines", _MAX_LINES)
    data_size = _word_count(data[end:]) if is_text else len(data) - end
    if _ply_list_numbers(header, data_size, is_text) > _MAX_PLY_FACE_NUMBERS:
        raise _too_many_triangles()


def _ply_list_numbers(header: list[list[str]], data_size: int, is_text: bool) -> int:
    """About how many numbers the lists of a PLY file hold. `data_size` is in words or in bytes."""

    def size_of(number_type: str) -> int:
        return 1 if is_text else _PLY_SIZES[number_type]

    element_count = 0
    index_size = 1
    for words in header:
        if words[:1] == ["element"]:
            element_count = int(words[2])
        elif words[:2] == ["property", "list"] and words[4].startswith("vertex_ind"):
            index_size = size_of(words[3])
        elif words[:1] == ["property"] and words[1] != "list":
            data_size -= element_count * size_of(words[1])
    return data_size // index_size


def _too_many_triangles() -> DesignError:
    return DesignError(f"has more triangles than the limit of {MAX_TRIANGLES:,}. Simplify it.")


def _word_count(text: bytes) -> int:
    """About as `len(text.split())`, without the memory for all the words at once."""
    step = 2**20
    return sum(len(text[start : start + step].split()) for start in range(0, len(text), step))


def _check_glb(data: bytes) -> None:
    magic, _, _, length, _ = _GLB_HEADER.unpack_from(data)
    if magic != b"glTF":
        raise ValueError("not glTF")
    require_few(length, "bytes of description", _MAX_GLB_JSON_BYTES)
    tree = json.loads(data[_GLB_HEADER.size : _GLB_HEADER.size + length])
    if set(tree.get("extensionsRequired", ())) & set(_GLB_COMPRESSIONS):
        raise DesignError("is compressed with Draco or meshopt. Export it without compression.")
    counts = [int(accessor["count"]) for accessor in tree.get("accessors", ())]
    sizes = [_glb_mesh_size(mesh, counts) for mesh in tree.get("meshes", ())]
    nodes = dict(enumerate(tree.get("nodes", ())))
    own = {index: sizes[node["mesh"]] for index, node in nodes.items() if "mesh" in node}
    children = {index: node.get("children", []) for index, node in nodes.items()}
    roots = set(nodes).difference(*children.values())
    _require_small_size(_placed_size(roots, own, children))
    _require_small_size(sum(sizes, Counter()))  # those that are not placed are parsed too
    require_few(sum(map(abs, counts)), "vertex attributes", _MAX_GLB_ATTRIBUTES)
    views = sum(abs(int(view["byteLength"])) for view in tree.get("bufferViews", ()))
    require_few(views, "bytes in its buffer views", 2 * MAX_BYTES)


def _glb_mesh_size(mesh: dict[str, Any], counts: list[int]) -> Counter[str]:
    """The triangles, vertices and objects of a GLB mesh. `counts` are those of the accessors."""
    size: Counter[str] = Counter()
    for primitive in mesh["primitives"]:
        vertices = counts[primitive["attributes"]["POSITION"]]
        corners = counts[primitive["indices"]] if "indices" in primitive else vertices
        is_strip = primitive.get("mode", _GLB_TRIANGLES) > _GLB_TRIANGLES
        triangles = corners - 2 if is_strip else corners // 3
        size.update(triangles=triangles, vertices=vertices, objects=1)
    return size


class _Contents3mf:
    """What the model files of a 3MF archive hold. An object is known by its file and its id."""

    def __init__(self) -> None:
        self.sizes: dict[Hashable, Counter[str]] = defaultdict(Counter)
        self.components: dict[Hashable, list[Hashable]] = defaultdict(list)
        self.items: list[Hashable] = []
        self._object: Hashable = None
        self._elements = self._triangles = 0

    def read(self, file: str, tag: str, attributes: dict[str, str]) -> None:
        """Count one XML tag of a file. Raises `DesignError` as soon as a limit is passed."""
        self._elements += 1
        if tag == "vertex":
            self.sizes[self._object]["vertices"] += 1
        elif tag == "triangle":
            self.sizes[self._object]["triangles"] += 1
            self._triangles += 1
        elif tag == "object":
            self._object = file, attributes["id"]
            self.sizes[self._object]["objects"] += 1
        elif tag in ("component", "item"):
            target = attributes.get("path", file).strip("/").lower(), attributes["objectid"]
            if tag == "item":
                self.items.append(target)
            else:
                self.components[self._object].append(target)
        if self._triangles > MAX_TRIANGLES:
            raise _too_many_triangles()
        if self._elements > _MAX_XML_ELEMENTS:
            raise DesignError(f"has more XML elements than the limit of {_MAX_XML_ELEMENTS:,}.")


def _checked_3mf(data: bytes) -> bytes:
    """An archive of only the model files. A slicer's project also has pictures and G-code."""
    archive = open_archive(data)
    needed = [m for m in archive.infolist() if m.filename.lower().endswith((".model", ".rels"))]
    advice = f"Simplify it to at most {MAX_TRIANGLES:,} triangles."
    require_small(needed, MAX_BYTES, advice)
    contents = _Contents3mf()
    for member in needed:
        scan_tags(archive, member, partial(contents.read, member.filename.strip("/").lower()))
    _require_small_size(_placed_size(contents.items, contents.sizes, contents.components))
    _require_small_size(sum(contents.sizes.values(), Counter()))
    memory = io.BytesIO()
    with zipfile.ZipFile(memory, "w") as smaller:
        for member in needed:
            smaller.writestr(member.filename, archive.read(member))
    return memory.getvalue()


def _placed_size(
    roots: Iterable[Hashable],
    sizes: Mapping[Any, Counter[str]],
    children: Mapping[Any, list[Any]],
) -> Counter[str]:
    """The counts of a scene, in which an object counts each time that it is placed.

    An object that contains itself raises `CycleError`.
    """
    totals: dict[Hashable, Counter[str]] = {}
    order = TopologicalSorter({**dict.fromkeys(sizes, ()), **children}).static_order()
    for name in order:
        totals[name] = Counter(sizes.get(name, {}))
        totals[name]["objects"] = max(totals[name]["objects"], 1)
        for child in children.get(name, ()):
            totals[name].update(totals[child])
        _require_small_size(totals[name])
    whole: Counter[str] = Counter()
    for root in roots:
        whole.update(totals.get(root, {"objects": 1}))
    return whole


def _require_small_size(size: Counter[str]) -> None:
    require_few(size["triangles"], "triangles", MAX_TRIANGLES)
    require_few(size["vertices"], "vertices", MAX_VERTICES)
    require_few(size["objects"], "objects", _MAX_OBJECTS)
