"""What a body carries."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fact import values
from fact.errors import DesignError, shown
from fact.values import Given, Record, Vector, entry
from spacelib.vectors import Array


def _inertia(value: Any) -> Vector | tuple[Vector, ...]:
    rows = value.tolist() if isinstance(value, np.ndarray) else value
    nested = isinstance(rows, list | tuple) and len(rows) == 3 and isinstance(rows[0], list | tuple)
    given = tuple(map(values.point, rows)) if nested else values.point(rows)
    tensor = np.array(given) if nested else np.diag(given)
    if not np.allclose(tensor, tensor.T, rtol=0, atol=1e-6 * np.abs(tensor).max()):
        raise DesignError(f"must be a symmetric matrix, not {shown(rows)}.")
    least, middle, most = np.linalg.eigvalsh(tensor)
    if least < -1e-9 * most or most > 1.02 * (least + middle):
        raise DesignError(
            f"cannot be {shown(rows)}: no principal moment of a real body is negative, or more "
            "than the sum of the other two."
        )
    return given


@dataclass(frozen=True, kw_only=True)
class Payload(Record):
    """A mass that is fixed to a body, and has no shape."""

    KIND = "payload"

    mass_kg: float = entry(values.positive)
    center: Given[Vector | None] = entry(values.point, default=None)
    """By default the centre of mass of the body."""
    inertia_kg_m2: Vector | tuple[Vector, ...] | None = entry(_inertia, default=None)
    """About its centre: three moments about x, y and z, or the whole tensor. By default none."""

    @property
    def tensor(self) -> Array:
        given = np.array(self.inertia_kg_m2 or (0, 0, 0), dtype=float)
        return np.diag(given) if given.ndim == 1 else (given + given.T) / 2
