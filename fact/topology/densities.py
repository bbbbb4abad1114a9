"""The SIMP model of a problem, as a network of pyMOTO's modules.

The robust form is that of Sigmund and others, which section 7.4.1 of the Handbook describes.
"""

from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import partial
from importlib import import_module
from io import StringIO
from typing import Any
from unittest.mock import patch

import numpy as np
from contourpy import contour_generator
from manifold3d import CrossSection
from scipy import sparse

from fact.errors import DesignError
from fact.model.material_table import properties
from fact.planar.cutout import disc, union
from fact.topology.problem import Problem
from spacelib.vectors import Array

# On import pyMOTO would switch matplotlib to Tk, and break every later plot where there is none.
with patch("matplotlib.use"):
    pymoto = import_module("pymoto")


@contextmanager
def _untraced() -> Iterator[None]:
    """Keep pyMOTO from walking the call stack for each module, which takes most of its time."""
    with patch.object(pymoto.core_objects, "get_init_str", str, create=True):
        yield


_PENALTY = 3
"""The stiffness of a cell grows as this power of its density, so that grey cells do not pay."""

_VOID_STIFFNESS = 1e-7
"""The relative stiffness of an empty cell. It keeps the stiffness matrix from being singular."""

_EROSION = 0.2
"""By how much the threshold of density is raised for the thin design, and lowered for the thick."""

_SMOOTH_MAX_SHARPNESS = 20.0
"""How sharply the smooth maximum picks the worst of the three designs."""

_RESPONSE_SCALE = 10
"""The factor on the objective and on the constraint, as the optimizer (MMA) sees them."""

_MIN_OBJECTIVE_SCALE = 1e-6
"""The least divisor of the objective. It guards against an output that does not move."""

_MAX_MOVE, _MAX_SHARP_MOVE = 0.1, 0.6
"""The most that a density may change in a step; and the most of that change times the sharpness."""

_NODE_REACH = 0.51
"""A fixed region holds the nodes within this many cells, so that a line always holds some."""

_SUPPORT_PAD = 1.1
"""Cells within this many cells of a fixed region are solid, or one held node would be a pin."""

_PORT_PAD = 0.6
"""The radius of the solid disc at a port, in filter radii. It is at least one cell."""

_SOLID_LEVEL = 0.8
"""When the outline is traced, the density of a solid cell is raised to this, to keep it inside."""


class _Function(pymoto.Module):  # type: ignore[misc, name-defined]
    """A pyMOTO module from a function, which returns its value and its slope by each argument."""

    def __init__(self, function: Any) -> None:
        self.function = function

    def __call__(self, *arguments: Array) -> Any:
        value, *self.slopes = self.function(*arguments)
        return value

    def _sensitivity(self, outer: Any) -> Any:
        return [outer * slope for slope in self.slopes]


class Densities:
    """The densities of a grid of cells, and the optimizer that changes them. E·depth is 1.

    The `design` is averaged into `smooth`, which is projected towards 0 and 1 into `projected`:
    the true design and, if `robust`, a thinner and a thicker one. Each of those has one of the
    `compliances`: the matrix (2, 2) from forces to motions at the input and the output.
    """

    @_untraced()
    def __init__(
        self, problem: Problem, cell: float, radius: float, volume_fraction: float, robust: bool
    ) -> None:
        self.problem = problem
        self.volume_fraction = self.volume_limit = volume_fraction
        self.sharpness = 1.0
        self.firmness = 0.0
        self.objective_scale = 1.0

        width, height = problem._size
        nx, ny = round(width / cell), round(height / cell)
        if min(nx, ny) < 4:
            raise DesignError("the shorter side has fewer than four cells. Take more 'cells'.")
        self.xs = np.linspace(0, width, nx + 1)
        self.ys = np.linspace(0, height, ny + 1)
        grid = np.add.outer(1j * self.ys, self.xs)

        self.ports = problem.input._position, problem.output._position
        self.pad_radius = max(_PORT_PAD * radius, cell)
        self.solid, self.void = self._given_cells(grid, cell)
        self.loads, self.springs = problem._port_loads(grid.ravel(), per_node=2)

        start = 0.5 + (volume_fraction - 0.5) * 0.9
        self.design = pymoto.Signal("x", np.full(nx * ny, start))
        levels = (0.5, 0.5 + _EROSION, 0.5 - _EROSION) if robust else (0.5,)
        domain = pymoto.VoxelDomain(nx, ny, unitx=width / nx, unity=height / ny)
        padding = self._filter_padding(grid, cell)
        held = problem._held(grid.ravel(), per_node=2, margin=_NODE_REACH * cell)
        with pymoto.Network() as self.network:
            average = pymoto.FilterConv(domain, radius=radius / cell, **padding)
            self.smooth = average(_Function(self._with_regions)(self.design))
            self.projected, self.compliances = [], []
            for level in levels:
                projected = _Function(partial(self._project, level=level))(self.smooth)
                self.projected.append(projected)
                self.compliances.append(self._port_compliance(projected, domain, held))
            self.objective = _Function(self._objective)(*self.compliances)
            self.excess = _Function(self._excess_volume)(self.projected[-1])
        self.optimizer = pymoto.MMA(
            self.design,
            [self.objective, self.excess],
            self.network,
            move=_MAX_MOVE,
            epsimin=1e-7,
            verbosity=0,
        )

    def _given_cells(self, grid: Any, cell: float) -> tuple[Any, Any]:
        """Which cells must be solid, and which must be empty."""
        centers = (grid[1:, 1:] + grid[:-1, :-1]).ravel() / 2
        void = self.problem._within("void", centers)
        solid = self.problem._within("solid", centers)
        solid |= self.problem._within("fixed", centers, _SUPPORT_PAD * cell)
        for port in self.ports:
            solid |= abs(centers - port) < self.pad_radius
        solid &= ~void
        if solid.mean() >= self.volume_fraction:
            raise DesignError(
                f"regions and ports fill {solid.mean():.0%}, more than the 'volume_fraction'."
            )
        return solid, void

    def _filter_padding(self, grid: Any, cell: float) -> dict[str, str | float]:
        """What the filter finds beyond each edge: a mirror image if the edge is held.

        Beyond a free edge it finds nothing, so that a member along it is as thick as any other.
        """
        fixed = self.problem._within("fixed", grid, _NODE_REACH * cell)
        if fixed.sum() < 2:
            raise DesignError(
                "the fixed regions hold fewer than two nodes. Widen them, or take more 'cells'."
            )
        is_held = {
            "xmin_bc": fixed[:, 0].any(),
            "xmax_bc": fixed[:, -1].any(),
            "ymin_bc": fixed[0].any() or self.problem.mirror,
            "ymax_bc": fixed[-1].any(),
        }
        return {edge: "symmetric" if held else 0.0 for edge, held in is_held.items()}

    def _port_compliance(self, density: Any, domain: Any, held: Any) -> Any:
        """Add the finite elements of one design to the network. Returns its compliance's signal."""
        loads = sparse.csc_matrix(self.loads)
        assemble = pymoto.AssembleStiffness(
            domain,
            plane="stress",
            matrix_type=sparse.csc_matrix,
            bc=held,
            add_constant=(loads.T @ sparse.diags(self.springs) @ loads).tocsc(),
            poisson_ratio=properties(self.problem.material).poisson,
        )
        stiffness = assemble(_Function(_penalized)(density))
        forces = pymoto.Signal("f", self.loads.T.copy())
        solve = pymoto.LinSolve(symmetric=True, solver=pymoto.solvers.SolverSparseLU())
        return pymoto.EinSum("ia,ib->ab")(forces, solve(stiffness, forces))

    def _with_regions(self, x: Array, slope: Any = 1.0) -> tuple[Array, Array]:
        """The densities with the solid and the void cells set, and their slopes."""
        given = self.solid | self.void
        return np.where(given, self.solid, x), np.where(given, 0, slope)

    def _project(self, x: Array, level: float) -> tuple[Array, Array]:
        """The densities after a smooth step from 0 to 1 at `level`, and their slopes."""
        low, high, here = (np.tanh(self.sharpness * (each - level)) for each in (0, 1, x))
        return self._with_regions(
            (here - low) / (high - low), self.sharpness * (1 - here**2) / (high - low)
        )

    def _excess_volume(self, x: Array) -> tuple[float, Array]:
        """The constraint, which is positive if there is too much material, and its slopes."""
        excess = _RESPONSE_SCALE * (x.mean() / self.volume_limit - 1)
        return excess, np.full(len(x), _RESPONSE_SCALE / self.volume_limit / len(x))

    def _objective(self, *compliances: Array) -> tuple[Any, ...]:
        """The value to minimize, and its slopes: minus the output motion of the worst design.

        While the output still moves the wrong way, cutting it loose would be a gain. So at first
        the compliance of each port counts too, with the weight `firmness`.
        """
        weights = np.diag(self.firmness * self.springs)
        weights[1, 0] = -self.springs[0]
        weights /= self.objective_scale
        losses = np.sum(weights * compliances, axis=(1, 2))
        shares = np.exp(_SMOOTH_MAX_SHARPNESS * (losses - losses.max()))
        worst = losses.max() + np.log(shares.mean()) / _SMOOTH_MAX_SHARPNESS
        slopes = (_RESPONSE_SCALE * share / shares.sum() * weights for share in shares)
        return _RESPONSE_SCALE * worst, *slopes

    def _outputs(self) -> list[float]:
        """The output motion of each design, as a fraction of the actuator's free stroke."""
        return [self.springs[0] * each.state[1, 0] for each in self.compliances]

    @_untraced()
    def step(self, sharpness: float, firmness: float) -> float:
        """Take one step. Returns the worst output before it, as a fraction of the free stroke."""
        self.sharpness = sharpness
        self.firmness = firmness
        # The limit is on the thickest design, and is set so that the true one has the volume.
        true, thickest = self.projected[0].state, self.projected[-1].state
        self.volume_limit = self.volume_fraction * thickest.mean() / true.mean()
        self.optimizer.move = min(_MAX_MOVE, _MAX_SHARP_MOVE / sharpness)
        port_term = firmness * self.springs @ self.compliances[0].state.diagonal()
        self.objective_scale = max(*np.abs(self._outputs()), port_term, _MIN_OBJECTIVE_SCALE)
        self.network.response()
        responses = np.array([self.objective.state, self.excess.state])
        with redirect_stdout(StringIO()):  # its inner solver prints when it is slow
            self.design.state = self.optimizer.step(self.design.state.copy(), responses)[0]
        return float(min(self._outputs()))

    def motions(self) -> tuple[float, float]:
        """The motions of the input and the output of the true design, in mm for 1 N."""
        self.network.response()
        strokes = self.compliances[0].state[:, 0] * self.springs[0]
        at_input, at_output = strokes / self.problem.input.stiffness
        return float(at_input), float(at_output)

    @property
    def density(self) -> Array:
        """The densities of the true design, with a row for each y."""
        return np.reshape(self.projected[0].state, (len(self.ys) - 1, -1))

    def shape(self) -> CrossSection:
        """The area in which the averaged density is above a half. It reaches past the edges."""
        smooth = self.smooth.state
        field = np.where(self.solid, np.maximum(smooth, _SOLID_LEVEL), smooth)
        # One ring of cells repeats the edge, and an empty one around it closes the contours.
        field = np.pad(field.reshape(self.density.shape), 1, mode="edge")
        field = np.pad(field, 1)
        x, y = ((np.arange(len(lines) + 3) - 1.5) * lines[1] for lines in (self.xs, self.ys))
        contours: Any = contour_generator(x, y, field, line_type="Separate").lines(0.5)
        pads = [disc(port, 2 * self.pad_radius) for port in self.ports]
        return union([CrossSection(contours), *pads])


def _penalized(x: Array) -> tuple[Array, Array]:
    """The relative stiffness of cells with these densities, and its slope."""
    return _VOID_STIFFNESS + x**_PENALTY, _PENALTY * x ** (_PENALTY - 1)
