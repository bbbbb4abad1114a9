"""`Response`: how a structure answers to a load, to its weight, or to a misfit among its parts."""

from __future__ import annotations

from typing import Any

from fact.elastic import response_forms
from fact.elastic.response_results import ResponseResults
from spacelib.markup import Displayed


class Response(ResponseResults, Displayed):
    """The small displacements and the stresses that something causes.

    It comes from `loaded`, `under_gravity`, `misaligned` or `heated` of an `AnalysisReport`.

    Attributes
    ----------
    cause : str
        What acts, in words.
    shift, turn_deg : tuple of three float
        The displacement of the point `at` in the design's units, and the rotation of its body.
    stress_mpa : dict of str to float
        The peak in each flexure.
    safety_factor, buckling_factor : float
        The multiples of the cause at which a flexure yields, and at which the structure buckles.
    ok : bool
        Whether the flexures bear it.

    Examples
    --------
    The tip of a cantilever deflects by FL³/3EI, here 0.34 mm:

    >>> from fact import Design, Material, Wire, analyze
    >>> wire = Wire((0, 0, 0), (100, 0, 0), diameter=1)
    >>> report = analyze(Design(elements=[wire], material=Material(young_gpa=200)))
    >>> round(report.loaded((0, 0, 0.01), at=(100, 0, 0)).shift[2], 2)
    0.34
    """

    def to_dict(self) -> dict[str, Any]:
        """One of the `responses` that `fact analyze --json` prints."""
        return response_forms.as_json(self)

    def __str__(self) -> str:
        return "\n".join(response_forms.as_lines(self))

    def __repr__(self) -> str:
        return f"<Response to {self.cause}>"
