"""The filled cells of an ods workbook, which the library would spread over their whole span."""

from collections.abc import Iterator
from xml.parsers import expat

from dutypoint.formats.tables.grid import FilledCell, Grid, Merged
from dutypoint.formats.tables.sheet import check_spread

_CELLS = ("table:table-cell", "table:covered-table-cell")
_Run = tuple[range, range, str | float]


def ods_grids(content: bytes, file: str) -> list[Grid]:
    reader, parser = _Reader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = reader.characters, _no_entities
    parser.Parse(content, True)
    check_spread(reader.repeated, reader.written, file)
    return reader.grids


def _no_entities(*_: object) -> None:
    raise ValueError("A workbook has no document type.")


def _repeated(runs: list[_Run]) -> Iterator[FilledCell]:
    return ((line, at, value) for lines, columns, value in runs for line in lines for at in columns)


def _after(span: range, count: str) -> range:
    return range(span.stop, span.stop + int(count))


class _Reader:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self.written = self.repeated = 0
        self._hidden: set[str] = set()
        self._open: list[str] = []
        self._runs: list[_Run] = []
        self._merged: list[Merged] = []
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._style, self._lines, self._columns = "", range(1), range(0)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        self._open.append(tag)
        if tag in _CELLS:
            self._columns = _after(self._columns, get("table:number-columns-repeated", "1"))
            self._cell, self._text = attributes, []
        elif tag == "table:table-row":
            self._lines = _after(self._lines, get("table:number-rows-repeated", "1"))
            self._columns = range(0)
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.characters("\n" if tag == "text:p" else " ")
        elif tag == "table:table":
            self._runs, self._merged, self._lines = [], [], range(1)
            name, visible = get("table:name", ""), get("table:style-name") not in self._hidden
            self.grids.append(Grid(name, visible, _repeated(self._runs), self._merged))
        elif tag == "style:style":
            self._style = get("style:name", "")
        elif get("table:display") == "false":
            self._hidden.add(self._style)

    def characters(self, text: str) -> None:
        if self._open[-1].startswith("text:") and "office:annotation" not in self._open[-6:]:
            self._text.append(text)

    def end(self, tag: str) -> None:
        self._open.pop()
        if tag in _CELLS and (value := self._value()) != "":
            self._runs.append((self._lines, self._columns, value))
            self.written += 1
            self.repeated += len(self._lines) * len(self._columns)
            if (down := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
                self._merged.append((self._lines[0], self._lines[0] + down - 1, self._columns[0]))

    def _value(self) -> str | float:
        get, text = self._cell.get, "".join(self._text).strip()
        if get("calcext:value-type") == "error":
            return text
        if number := get("office:value"):
            return float(number)
        if not text and not get("office:value-type") and (formula := get("table:formula")):
            return f"={formula.partition('=')[2]}"
        return get("office:date-value") or get("office:string-value") or text
