"""`fact check`."""

from json import dumps
from typing import TYPE_CHECKING

import fact
from fact.cli.arguments import opened
from fact.cli.status import FAILS, FINE
from fact.kinematics import json_form, text_form

if TYPE_CHECKING:
    from fact.exact import ExactReport

_Ends = tuple[float, float, float, float, float, float]


def check(
    file: str,
    /,
    *,
    json: bool = False,
    strict: bool = False,
    exact: bool = False,
    between: tuple[str, str] | None = None,
    line: _Ends | None = None,
) -> int:
    """Find the type, motions and redundancy of a design, and compare them with the wanted ones.

    Parameters
    ----------
    file
        A design file or table, or example:NAME.
    json
        Print JSON for programs.
    strict
        Also exit 1 if a constraint is redundant, or a body can move with the stage held.
    exact
        Take the numbers as written, with no tolerance.
    between
        FIRST SECOND. Give instead the motions of the second body relative to the first.
    line
        X1 Y1 Z1 X2 Y2 Z2. Ask instead whether a further wire between these points would be
        independent, redundant, or outside the constraint space.
    """
    questions = [option for option in (line, between, strict or exact) if option]
    if len(questions) > 1:
        raise fact.DesignError(
            "--line and --between each ask a question of their own. Use one alone."
        )
    with opened(file) as design:
        if line:
            return _check_line(design, line, json)
        if between:
            return _check_between(design, between, json)
        report: fact.CheckReport | ExactReport
        if exact:
            from fact.exact import check as check_exactly  # only now is sympy needed

            report = check_exactly(design)
        else:
            report = fact.check(design)
        print(dumps(report.to_dict(), indent=2) if json else report.to_text())
        if strict and not report.exactly_constrained:
            return FAILS
        return FINE if report.ok else FAILS


def _check_line(design: fact.Design, ends: _Ends, json: bool) -> int:
    report = fact.check_line(design, ends[:3], ends[3:])
    print(dumps(report.to_dict(), indent=2) if json else report)
    return FAILS if report.verdict == "outside" else FINE


def _check_between(design: fact.Design, bodies: tuple[str, str], json: bool) -> int:
    first, second = bodies
    space = fact.check(design).freedom_of(second, relative_to=first)
    if json:
        print(dumps(json_form.freedom(space), indent=2))
    else:
        print(text_form.freedom(space, design.units))
    return FINE
