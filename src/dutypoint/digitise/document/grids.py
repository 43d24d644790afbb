"""Finds a page's tables as rows and columns of text, by how their figures line up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dutypoint.digitise.document.cells import Line, Walls, is_figure, level_of, lines_of
from dutypoint.digitise.document.terms import begins_table, figure, is_name
from dutypoint.digitise.geometry import Box, around, gap
from dutypoint.digitise.vector.words import Word

Span = tuple[float, float]

_ROW_GAP = 5.0
_HEADER_GAP = 2.6
_MOST_HEADER_LINES = 14


@dataclass(frozen=True)
class Grid:
    """A row for each line of text, the header's too. A merged cell stands in all that it covers."""

    rows: list[list[str]]
    boxes: list[Box]
    figured: list[int]
    """The rows of figures. The others are headings, captions and the text of merged cells."""
    title: str = ""

    def columns(self, start: int, end: int) -> "Grid":
        return Grid([row[start:end] for row in self.rows], self.boxes, self.figured, self.title)


def find_grids(words: Sequence[Word], walls: Walls) -> list[Grid]:
    lines = lines_of(words, walls)
    grids = []
    floors: list[Box] = []
    for block in _blocks(lines):
        box = _with_names(_extent(block), lines)
        floor = max((b.bottom for b in floors if b.bottom < box.top and _meet(b, box)), default=0)
        inside = [kept for line in lines if (kept := _inside(line, box, floor))]
        for part in _stacked(inside, box.top):
            if grid := _grid(part, walls):
                grids.append(grid)
        floors.append(box)
    return grids


def _meet(first: Box, second: Box) -> bool:
    return gap(first.span(0), second.span(0)) < 0


def _figures(line: Line) -> Line:
    return [word for word in line if is_figure(word.text)]


def _has_data(line: Line) -> bool:
    return len(_figures(line)) >= 2


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Lines of figures, each under the last and in its columns."""
    blocks: list[list[Line]] = []
    for line in filter(_has_data, lines):
        figures, level = _figures(line), level_of(line)
        over = [
            block
            for block in blocks
            if level - level_of(block[-1]) < _ROW_GAP * figures[0].size
            and _lined_up(figures, block) >= max(2, 0.3 * len(figures))
        ]
        joined = sorted([line, *(row for block in over for row in block)], key=level_of)
        blocks = [*(block for block in blocks if block not in over), joined]
    return blocks


def _lined_up(figures: Line, block: list[Line]) -> int:
    above = [word.box.span(0) for row in block[-4:] for word in _figures(row)]
    return sum(any(gap(w.box.span(0), span) < 0.3 * w.size for span in above) for w in figures)


def _extent(block: list[Line]) -> Box:
    return around([word.box for line in block for word in line])


def _with_names(box: Box, lines: list[Line]) -> Box:
    """A name that is merged over two rows stands on a line of its own, left of them."""
    between = [line[0] for line in lines if box.top < level_of(line) < box.bottom]
    near = [
        it.box for it in between if 0 < box.left - it.box.left < 25 * it.size and is_name(it.text)
    ]
    return around([box, *near])


def _inside(line: Line, box: Box, floor: float) -> Line:
    return [w for w in line if floor < w.box.middle(1) < box.bottom and _meet(w.box, box)]


def _stacked(lines: list[Line], top: float) -> Iterator[list[Line]]:
    """Each table with the lines over it. Another begins where a header follows figures."""
    first = start = next(at for at, line in enumerate(lines) if level_of(line) > top)
    while start > max(first - _MOST_HEADER_LINES, 0) and (
        level_of(lines[start]) - level_of(lines[start - 1]) < _HEADER_GAP * lines[start][0].size
        or (start == first and begins_table([word.text for word in lines[start - 1]]))
    ):
        start -= 1
    headed, last_figures = False, None
    for at in range(start, len(lines)):
        if begins_table([word.text for word in lines[at]]):
            if last_figures is not None:
                yield lines[start : last_figures + 1]
                start, last_figures = last_figures + 1, None
            headed = True
        elif headed and _has_data(lines[at]) and not _looks_like_header(lines[at]):
            last_figures = at
    yield lines[start:]


def _looks_like_header(line: Line) -> bool:
    """Mostly words, or figures alone that rise."""
    values = [figure(word.text, ".") for word in line]
    rise = all(a is not None and b is not None and a < b for a, b in pairwise(values))
    return rise or len(_figures(line)) < 0.3 * len(line)


def _grid(lines: list[Line], walls: Walls) -> Grid | None:
    data = [line for line in lines if _has_data(line)]
    if not data:
        return None
    box = _extent(data)
    start = _top(lines, lines.index(data[0]), box, walls)
    title = " ".join(word.text for line in lines[:start][-2:] for word in line)
    lines = lines[start:]
    spans = {word: span for line in lines for word, span in _spans(line, walls)}
    body = [word for line in lines[lines.index(data[0]) :] for word in line]
    merged = [word for word in body if is_figure(word.text) or is_name(word.text)]
    columns = _columns([*merged, *(word for line in data for word in line)], spans)
    covered = {word: _covered(word, span, columns) for word, span in spans.items()}
    rows = [
        [" ".join(word.text for word in line if at in covered[word]) for at in range(len(columns))]
        for line in lines
    ]
    boxes = [_extent([line]) for line in lines]
    figured = [
        at
        for at, line in enumerate(lines)
        if _has_data(line) and not _is_crossed(line, columns, covered, walls)
    ]
    grid = Grid(rows, boxes, figured, title)
    for column, span in enumerate(columns):
        _fill_merged(grid, column, span, [level_of(line) for line in lines], walls)
    return grid


def _top(lines: list[Line], first: int, box: Box, walls: Walls) -> int:
    """The header's first line: under the border, above which no upright rule goes on."""
    for at in range(first, 0, -1):
        high, low = level_of(lines[at - 1]), level_of(lines[at])
        worded = any(len(line) > 1 + len(_figures(line)) for line in lines[at:first])
        if worded and (borders := walls.within(box._replace(top=high, bottom=low), 1)):
            reach = 1.3 * lines[at][0].size
            if len(walls.within(box._replace(top=borders[0] - reach, bottom=borders[0]), 0)) < 2:
                return at
    return 0


def _spans(line: Line, walls: Walls) -> Iterator[tuple[Word, Span]]:
    """From wall to wall where a text has one on each side, and else its own width."""
    for at, word in enumerate(line):
        reach = 25 * word.size
        before = line[at - 1].box.right - 2 if at else word.box.left - reach
        after = line[at + 1].box.left + 2 if at + 1 < len(line) else word.box.right + reach
        left = walls.upright(word, before, word.box.left + 2)
        right = walls.upright(word, word.box.right - 2, after)
        yield word, (left[-1] + 3, right[0] - 3) if left and right else word.box.span(0)


def _columns(words: list[Word], spans: dict[Word, Span]) -> list[Span]:
    """Narrow figures found the columns; what lies over several of them founds none."""
    columns: list[Span] = []
    for word in sorted(words, key=lambda w: (not is_figure(w.text), spans[w][1] - spans[w][0])):
        low, high = spans[word]
        met = [at for at, column in enumerate(columns) if gap(column, (low, high)) < 0]
        if not met:
            columns.append((low, high))
        elif len(met) == 1 and is_figure(word.text):
            columns[met[0]] = min(columns[met[0]][0], low), max(columns[met[0]][1], high)
    return sorted(columns)


def _covered(word: Word, span: Span, columns: list[Span]) -> list[int]:
    shared = [-gap(column, span) / max(column[1] - column[0], 1) for column in columns]
    nearest = min(range(len(columns)), key=lambda at: gap(columns[at], word.box.span(0)))
    most = [at for at, share in enumerate(shared) if share > 0.5]
    if most and not is_figure(word.text):
        return most
    near = shared[nearest] > 0 or gap(columns[nearest], word.box.span(0)) < 0.5 * word.size
    is_amid = columns[0][0] < span[0] < columns[-1][1] and any(map(str.isalpha, word.text))
    return [nearest] if near or is_amid else []


def _is_crossed(
    line: Line, columns: list[Span], covered: dict[Word, list[int]], walls: Walls
) -> bool:
    """Whether rules pass through the line, as through text in the middle of a merged cell."""
    level, size = level_of(line), line[0].size
    own = {at for word in line for at in covered[word]}
    crossed = [
        bool(walls.within(Box(low - 2, level - 0.25 * size, high + 2, level + 0.25 * size), 1))
        for at, (low, high) in enumerate(columns)
        if at not in own and high - low > size
    ]
    return sum(crossed) > max(len(own), len(crossed) / 2)


def _fill_merged(grid: Grid, column: int, span: Span, levels: list[float], walls: Walls) -> None:
    """Give a text that stands alone in the middle of a tall cell to each row that it covers."""
    pitch = max(box.height for box in grid.boxes[-2:])
    reach = Box(span[0] - 2, levels[0] - 2 * pitch, span[1] + 2, levels[-1] + 2 * pitch)
    for top, bottom in pairwise(walls.within(reach, 1)):
        held = [at for at, level in enumerate(levels) if top < level < bottom]
        given = [at for at in held if grid.rows[at][column]]
        texts = [grid.rows[at][column] for at in given]
        rows = [at for at in held if at in grid.figured]
        if not given or (len(texts) > 1 and not texts[0].endswith(("/", "-"))):
            continue
        if abs(levels[given[0]] + levels[given[-1]] - top - bottom) < 0.35 * (bottom - top):
            for at in rows:
                grid.rows[at][column] = " ".join(texts)
