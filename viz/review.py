"""One self-contained page for a design review."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from importlib.metadata import version

from fact import Design
from fact.elements.element import Element
from fact.errors import named
from fact.files.toml_text import toml_text
from spacelib.markup import Block, Table, as_html
from spacelib.words import Words, counted
from viz.editing.items import entries
from viz.editing.state import State
from viz.editing.status import Status
from viz.look import PART, Look
from viz.style import LIGHT
from viz.work.bodies import Bodies
from viz.work.study import Study, movie_of

_MOST_ROWS, _MOST_MOTIONS, _OTHER_MODES = 200, 6, 2

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

_STYLE = f"""
body {{ font: 15px/1.45 system-ui, sans-serif; color: {LIGHT.text}; background: white;
  max-width: 1000px; margin: 24px auto; padding: 0 16px; overflow-wrap: anywhere }}
h1 {{ margin-bottom: 4px }}
h2 {{ border-bottom: 1px solid #d5d9de; margin: 32px 0 8px; break-after: avoid }}
h4 {{ margin: 14px 0 4px }}
table {{ border-collapse: collapse; margin: 8px 0; font-variant-numeric: tabular-nums }}
td, th {{ padding: 3px 16px 3px 0; border-bottom: 1px solid #e9ebee; vertical-align: top;
  overflow-wrap: break-word }}
img {{ max-width: 100% }}
.pictures {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(380px, 1fr)); gap: 8px }}
.verdicts {{ padding: 0 }}
.verdicts li {{ list-style: none; border-left: 5px solid; padding: 2px 10px; margin: 4px 0 }}
.good {{ color: {LIGHT.good} }} .fault {{ color: {LIGHT.fault} }}
.faint, footer {{ color: {LIGHT.faint} }}
pre {{ background: {LIGHT.panel}; padding: 12px; overflow-x: auto }}
footer {{ margin-top: 32px; font-size: 13px }}
"""


def page(design: Design, title: str, *, pictures: bool) -> str:
    state, bodies, study = State.of(design), Bodies.if_possible(design), Study.of(design)
    part, spaces, *clips = _pictures(state, bodies, study) if pictures else ("", "")
    verdicts = (
        f'<li class="{role}">{escape(text)}</li>' for text, role in _verdicts(state, bodies, study)
    )
    summary = (
        f'<div><ul class="verdicts">{"".join(verdicts)}</ul>{_html([Table(study.headlines)])}</div>'
    )
    file = escape(toml_text(design, ""))
    sections = {
        "Check": spaces + _html(state.report._blocks()),
        "Elements": _html(_elements(state)),
        "Interference": _html(map(str, bodies.clashes)),
        "Analysis": _html(study.analysis or [study.refusal or ""]),
        "Motions and modes": f'<div class="pictures">{"".join(clips)}</div>' * bool(clips),
        "Actuation": _html(study.actuation._blocks() if study.actuation else ()),
        "Design file": f"<details><summary>Show</summary><pre>{file}</pre></details>",
    }
    body = "\n".join(f"<h2>{name}</h2>\n{content}" for name, content in sections.items() if content)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(title)}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{escape(title)}</h1>
<p>{escape(state.report.type.describe(design.units))}</p>
<div class="pictures">{summary}{part}</div>
{body}
<footer>Made with fact-flexure {version("fact-flexure")}.
The analysis is for small motions, with rigid bodies.</footer>
</body>
</html>
"""


def _html(blocks: Iterable[Block]) -> str:
    return as_html(block for block in blocks if not isinstance(block, Table) or block.rows)


def _verdicts(state: State, bodies: Bodies, study: Study) -> Iterator[tuple[str, str]]:
    status, report = Status.of(state), state.report
    text = f"{status.verdict}. The stage has {report.dof} DOF"
    if report.redundant:
        verb = "is" if report.redundant == 1 else "are"
        text += f", and {report.redundant} of the {report.supplied} constraints supplied "
        text += f"{verb} redundant"
    if report.internal_dof:
        text += f". With the stage held, other bodies have {report.internal_dof} DOF"
    yield f"{text}.", "faint" if status.role == "faint" else _tone(report.ok)
    ranged = any(motion.travel for motion in state.design.want or ())
    if bodies.refusal:
        yield bodies.refusal, "fault"
    elif bodies.clashes:
        yield f"{counted(len(bodies.clashes), 'interference')}: see below.", "fault"
    elif bodies.inspected:
        yield (
            f"Nothing is in the way {'at rest or over the travel' if ranged else 'at rest'}.",
            "good",
        )
    if study.refusal:
        yield study.refusal, "faint"
    elif study.failing:
        yield study.failing, "fault"
    elif not ranged:
        yield "No motion has a range, so the strength over the travel is not judged.", "faint"
    elif not state.tally.blocked:
        yield "It neither yields nor buckles over the wanted travel.", "good"
    if warnings := set(study.warnings or state.report.warnings):
        yield f"{counted(len(warnings), 'warning')}: see below.", "fault"


def _tone(ok: bool) -> str:
    return "good" if ok else "fault"


def _elements(state: State) -> list[Block]:
    design = state.design
    words = Words(state.report.freedom.frame)
    rows = [_row(element, words) for element in design.elements[:_MOST_ROWS]]
    if not rows:
        return []
    more = len(design.elements) - len(rows)
    return [
        Table([("Name", "Kind", "Joins", "From", "To", "Other keys"), *rows], headed=True),
        f"Lengths are in {design.units}."
        + f" The design file has {more:,} more elements." * bool(more),
    ]


def _row(element: Element, words: Words) -> tuple[str, ...]:
    ends = [
        words.point(getattr(element, end)) if hasattr(element, end) else ""
        for end in ("start", "end")
    ]
    keys = [
        f"{key} {entry.text}" if entry.text else f"{key} {entry.default} (default)"
        for key, entry in entries(element).items()
        if key not in ("name", "from", "to") and any(entry)
    ]
    joins = " to ".join(named([body]) for body in element.between)
    return str(element.name), element.KIND.replace("_", " "), joins, *ends, "; ".join(keys)


def _pictures(state: State, bodies: Bodies, study: Study) -> list[str]:
    """The part, the spaces, each motion, and the first modes that are not wanted."""
    from viz.scene.offscreen import pictures, png
    from viz.scene.scene import Shot

    clips = [clip for clip in study.clips if clip.kind == "motion"][:_MOST_MOTIONS]
    clips += [clip for clip in study.clips if clip.kind == "mode" and not clip.wanted][
        :_OTHER_MODES
    ]
    clips = clips if study.playable else []
    stressed = replace(PART, stress=True)
    shots = [Shot(state, stressed, bodies, movie=movie_of(state.design, clip)) for clip in clips]
    part, *moving = pictures([Shot(state, PART, bodies), *shots], (620, 480))
    (spaces,) = pictures([Shot(state, Look(), bodies)], (1000, 560))
    names = [
        "The part",
        "The freedom space and the constraint space",
        *(clip.title for clip in clips),
    ]
    return [
        f'<img alt="{escape(name)}" src="data:image/png;base64,{b64encode(png(image)).decode()}">'
        for name, image in zip(names, (part, spaces, *moving), strict=True)
    ]
