"""Prints a document in 80 columns, in whatever characters the terminal's code page has."""

import unicodedata
from typing import TextIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text

from dutypoint.messages import Spelling, spelt
from dutypoint.reports.document import Block, Document, Facts, Notes, Paragraph, Table

WIDTH = 80

_RULE_UNDER_HEADINGS = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_STYLES = {"plain": "", "answer": "bold", "aside": "dim"}
_SPELT_OUT = {
    "η": "eta", "λ": "lambda", "σ": "sigma", "φ": "phi", "ρ": "rho", "ν": "nu", "γ": "gamma",
    "ε": "eps", "α": "alpha", "Δ": "d", "µ": "u", "μ": "u", "°": "deg", "×": "x", "·": ".",
    "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "−": "-", "–": "-", "—": "-", "‰": "permille",
    "→": "->", "√": "sqrt", "Ø": "D", "ø": "d", "÷": "-", "’": "'", "“": '"', "”": '"',
}  # fmt: skip


def printable(text: str, encoding: str | None) -> str:
    """The text without control characters, and with stand-ins for what `encoding` lacks."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(_printable_char(char, encoding or "utf-8") for char in text)


def print_document(document: Document, stream: TextIO, spelling: Spelling = str) -> None:
    """Print the title and the blocks."""
    console = Console(file=stream, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = WIDTH
    layout = _Layout(stream.encoding, spelling)
    with console.capture() as captured:
        console.print(layout.text(document.title, "bold"))
        for block in document.blocks:
            for part in layout.parts(block):
                console.print(part)
    lines = "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())
    # The old Windows console takes colours only through its own calls, not as escape codes.
    stream.write(Text.from_ansi(lines).plain + "\n" if console.legacy_windows else lines)


def _printable_char(char: str, encoding: str) -> str:
    if char == "\n":
        return char
    if not char.isprintable():
        return " "
    bare = unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return char if char.encode(encoding, "ignore") else _SPELT_OUT.get(char) or bare or "?"


class _Layout:
    def __init__(self, encoding: str | None, spelling: Spelling) -> None:
        self._encoding = encoding
        self._spelling = spelling

    def text(self, words: str, style: str = "") -> Text:
        text = Text(printable(spelt(words, self._spelling), self._encoding), style, overflow="fold")
        text.highlight_words(["estimated"], "yellow")
        return text

    def parts(self, block: Block) -> list[RenderableType]:
        if isinstance(block, Paragraph):
            return ["", self.text(block.text, _STYLES[block.tone])]
        if isinstance(block, Table):
            body = self._table(block)
        elif isinstance(block, Facts):
            body = self._pairs(list(block.rows), gap=2)
        else:
            body = self._notes(block)
        heading = [self.text(block.title, "bold")] if block.title else []
        return ["", *heading, body] if body.row_count else []

    def _table(self, table: Table) -> Grid:
        grid = Grid(box=_RULE_UNDER_HEADINGS, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        has_units = any(column.unit for column in table.columns)
        for position, column in enumerate(table.columns):
            heading = f"{column.title}\n{column.unit}" if has_units else column.title
            # Only text with spaces gives way, so that figures and ids stay whole.
            wraps = any(" " in row[position] for row in table.rows) and not column.numeric
            grid.add_column(
                self.text(heading),
                justify="right" if column.numeric else "left",
                no_wrap=not wraps and all(len(row[position]) <= 45 for row in table.rows),
                overflow="fold",
            )
        for row in table.rows:
            grid.add_row(*map(self.text, row))
        return grid

    def _notes(self, block: Notes) -> Grid:
        return self._pairs([("-", line) for line in block.lines], gap=1)

    def _pairs(self, rows: list[tuple[str, str]], gap: int) -> Grid:
        grid = Grid.grid(padding=(0, gap, 0, 0))
        grid.add_column(max_width=32, overflow="fold")
        grid.add_column(overflow="fold")
        for row in rows:
            grid.add_row(*map(self.text, row))
        return grid
