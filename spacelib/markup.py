"""Reports as headings, sentences and tables, which become plain text or HTML."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias


class Heading(str):
    """A line that starts a section."""


class Table(NamedTuple):
    """Rows of text, all with the same number of cells."""

    rows: Sequence[tuple[str, ...]]
    headed: bool = False
    """Whether the first row names the columns."""
    figures: bool = False
    """Whether the first column holds numbers."""


Block: TypeAlias = str | Heading | Table
"""A sentence that starts with a space belongs to the block before it."""


class Displayed:
    """Gives a result its form in a notebook: by default, the sentences that it prints."""

    def _blocks(self) -> Iterable[Block]:
        return str(self).split("\n")

    def _repr_html_(self) -> str:
        # The classes keep a notebook from setting names with dollar signs as formulas.
        return f'<div class="tex2jax_ignore mathjax_ignore">{as_html(self._blocks())}</div>'


def blocks_of(result: Displayed) -> list[Block]:
    """The sentences, headings and tables of a result, to put them on a page with others."""
    return list(result._blocks())


def as_text(blocks: Iterable[Block]) -> str:
    """Blocks as lines of plain text, with the columns of each table aligned."""
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Table):
            lines += _table_lines(block)
        else:
            lines.append(block)
    return "\n".join(lines)


def _table_lines(table: Table) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    indent = "" if table.headed else "  "
    for row in table.rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        if table.figures:
            cells[0] = row[0].rjust(widths[0])
        yield (indent + "  ".join(cells)).rstrip()


def as_html(blocks: Iterable[Block]) -> str:
    """Blocks as HTML, with all their text escaped."""
    parts = []
    for block in blocks:
        if isinstance(block, Table):
            parts.append(_table_html(block))
        elif isinstance(block, Heading):
            parts.append(f"<h4>{_escaped(block.rstrip(':'))}</h4>")
        elif block.strip():
            margin = "0 0 0 16px" if block.startswith(" ") else "6px 0"
            parts.append(f'<p style="margin:{margin}">{_escaped(block.strip())}</p>')
    return "\n".join(parts)


def _table_html(table: Table) -> str:
    rows = []
    for row_index, row in enumerate(table.rows):
        tag = "th" if table.headed and row_index == 0 else "td"
        cells = []
        for column, cell in enumerate(row):
            side = "right" if table.figures and column == 0 else "left"
            cells.append(f'<{tag} style="text-align:{side}">{_escaped(cell)}</{tag}>')
        rows.append(f"<tr>{''.join(cells)}</tr>")
    return f"<table>{''.join(rows)}</table>"


def _escaped(text: str) -> str:
    from html import escape  # here, so that a command that prints plain text does not load it

    return escape(text)
