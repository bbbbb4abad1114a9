"""The quick ways for a few numbers agree with numpy, and with the ways for stacks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spacelib.vectors import cross, dot, forward, orthonormal, perpendicular_projector


@pytest.mark.parametrize("first", [(), (1, 1)])
@pytest.mark.parametrize("second", [(), (0,), (2,), (7,), (500,), (2, 4)])
def test_products_agree_with_numpy(first, second):
    rng = np.random.default_rng(0)
    a = rng.normal(size=(*first, 3))
    b = rng.normal(size=(*second, 3))
    assert_allclose(cross(a, b), np.cross(a, b), atol=1e-14, strict=True)
    assert_allclose(dot(a, b), (a * b).sum(axis=-1), atol=1e-14, strict=True)


def test_one_direction_is_flipped_as_it_would_be_in_a_stack():
    directions = np.array([(0.6, -0.8, 0), (-0.7, 0.7 + 1e-12, 0), (0, 0, 1)])
    assert_array_equal([forward(each) for each in directions], forward(directions))
    assert_array_equal(np.sign(forward(directions)), [(-1, 1, 0), (1, -1, 0), (0, 0, 1)])


@pytest.mark.parametrize("count", range(4))
def test_the_projector_removes_the_span_and_nothing_else(count):
    directions = np.random.default_rng(count).normal(size=(count, 3))
    span = orthonormal(directions)
    assert_allclose(span @ span.T, np.eye(count), atol=1e-14)
    assert_allclose(perpendicular_projector(directions), np.eye(3) - span.T @ span, atol=1e-14)
