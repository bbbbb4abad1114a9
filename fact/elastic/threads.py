"""Keeping the linear algebra to one thread.

The matrices are small, and on a busy machine threads make them far slower.
"""

from collections.abc import Callable
from functools import cache, cached_property, wraps
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401  (its library must be loaded before it can be limited)
from threadpoolctl import ThreadpoolController

T = TypeVar("T")


def one_thread() -> Any:
    """A context in which numpy and scipy use one thread."""
    return _libraries().limit(limits=1)


def lazy(method: Callable[[Any], T]) -> "cached_property[T]":
    """A property that is computed when it is first asked for, on one thread."""

    @wraps(method)
    def on_one_thread(owner: Any) -> T:
        with one_thread():
            return method(owner)

    return cached_property(on_one_thread)


@cache
def _libraries() -> Any:
    return ThreadpoolController()
