"""Completes drafts into records: names them, and joins the parts of one curve."""

import dataclasses
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

import numpy as np

from dutypoint.errors import quoted
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import one_line, overruled
from dutypoint.formats.pumps.drafts import Draft, joined, quantities_in
from dutypoint.formats.pumps.labels import figures_in, read_label, taken_notice
from dutypoint.formats.tables.numbers import is_number
from dutypoint.names import fold
from dutypoint.records import HEAD, MAX_NAME_LENGTH, NPSHR, POWER, PumpCurveRecord
from dutypoint.results import Notice


def file_stem(name: str) -> str:
    return PurePath(name.replace("\\", "/")).stem.strip() or "pump"


def complete(
    drafts: list[Draft], file: str, options: ImportOptions
) -> tuple[list[PumpCurveRecord], list[Notice]]:
    """One file's curves. Columns come first, then options, then titles, then names."""
    stated = options.pump_facts()
    warnings = overruled(stated, [draft.facts for draft in drafts if not draft.label], file)
    if unnamed := [draft for draft in drafts if "model" not in draft.facts]:
        repeats = _merge_repeats(unnamed)
        drafts = [draft for draft in drafts if draft not in repeats]
        warnings += _name([draft for draft in unnamed if draft not in repeats], file, options)
    fallback = {"source": f"Imported from {file}"}
    records = [
        PumpCurveRecord(
            points=draft.points,
            lines=draft.lines,
            place=draft.place,
            **{**fallback, **draft.hints, **stated, **draft.facts},
        )
        for draft in drafts
    ]
    return records, warnings


def join_parts(records: Sequence[PumpCurveRecord], warnings: list[Notice]) -> list[PumpCurveRecord]:
    """Give each curve without heads, such as an efficiency digitised alone, to its head curve.

    An NPSHr or an efficiency of no one impeller goes to each impeller that has none.
    """
    if not records:
        return []
    starts = np.cumsum([0, *(len(record.points) for record in records[:-1])])
    heads = np.concatenate([record.points[:, HEAD] for record in records])
    has_head = np.logical_or.reduceat(~np.isnan(heads), starts).tolist()
    if all(has_head):
        return list(records)
    whole = [record for record, has in zip(records, has_head, strict=True) if has]
    position = {_identity(record): index for index, record in enumerate(whole)}
    impellers: dict[tuple[Any, ...], list[int]] = {}
    for identity, index in position.items():
        impellers.setdefault(identity[:-1], []).append(index)
    parts = [record for record, has in zip(records, has_head, strict=True) if not has]
    for part in sorted(parts, key=lambda part: part.impeller_m is None):
        identity, gives = _identity(part), quantities_in(part.points)
        is_shared = identity not in position and part.impeller_m is None and not gives[POWER - 1]
        own = [position[identity]] if identity in position else []
        takers = impellers.get(identity[:-1], []) if is_shared else own
        takers = [at for at in takers if not (quantities_in(whole[at].points) & gives).any()]
        for index in takers:
            whole[index] = _with_part(whole[index], part)
        if not takers:
            whole.append(part)
        elif is_shared:
            what = "NPSHr" if gives[NPSHR - 1] else "efficiency"
            message = (
                f"{part.place}: the {what} of {quoted(part.model)} names no impeller, so it was "
                f"given to the {len(takers)} without one."
            )
            warnings.append(Notice("curve-shared", message))
    return whole


def _identity(record: PumpCurveRecord) -> tuple[Any, ...]:
    return fold(record.maker or ""), fold(record.model), record.speed_rpm, record.impeller_m


def _with_part(record: PumpCurveRecord, part: PumpCurveRecord) -> PumpCurveRecord:
    points, lines = joined([(record.points, record.lines), (part.points, part.lines)])
    units = f"{record.given_units}, {part.given_units}".split(", ")
    gives_power = quantities_in(part.points)[1:3].any() and part.quality != record.quality
    return dataclasses.replace(
        record,
        points=points,
        lines=lines if part.place == record.place else None,
        given_units=", ".join(dict.fromkeys(units)),
        source=record.source if part.source in record.source else f"{record.source}; {part.source}",
        efficiency_quality=part.quality if gives_power else record.efficiency_quality,
    )


def _merge_repeats(drafts: list[Draft]) -> set[Draft]:
    """Grundfos gives its top speed twice: bare among the others, and in full on its own sheet."""
    described = {
        draft.points[:, : HEAD + 1].tobytes(): draft
        for draft in drafts
        if "speed_rpm" in draft.facts
    }
    repeats = set()
    for draft in drafts:
        twin = described.get(draft.points[:, : HEAD + 1].tobytes())
        if twin and twin.sheet != draft.sheet and "speed_rpm" not in draft.facts:
            twin.points, twin.lines, twin.place = draft.points, draft.lines, draft.place
            twin.hints, twin.facts = twin.hints | draft.hints, draft.facts | twin.facts
            repeats.add(draft)
    return repeats


def _name(drafts: list[Draft], file: str, options: ImportOptions) -> list[Notice]:
    """Give each curve a model, and the impeller and speed that its label or the file's name has."""
    stated = options.pump_facts()
    from_file, stem = _read_file_name(file, options)
    by_sheet = len({draft.sheet for draft in drafts}) > 1
    labels = [_label(draft, by_sheet) for draft in drafts]
    # Among bare numbers, one that is no impeller shows that none is.
    unlikely = any(is_number(text) and not read_label(text, None)[0] for text in labels)
    reading = options.label_unit or ("none" if unlikely else None)
    read = [read_label(label, reading) for label in labels]
    several = len({fold(rest) for _, rest in read}) > 1
    varying = {
        name
        for found, _ in read
        for name in found
        if any(f.get(name) != found[name] for f, _ in read[:50])
    }
    taken = []
    for draft, (found, rest) in zip(drafts, read, strict=True):
        known = draft.hints | draft.facts
        new = {
            name: value
            for name, value in (from_file | found).items()
            if name not in known and (name not in stated or name in varying)
        }
        family = stated.get("model") or draft.hints.get("model")
        model = _model(family, stem, rest if several else "", by_sheet and not draft.label)
        draft.facts = draft.facts | new | {"model": one_line(model)[:MAX_NAME_LENGTH]}
        taken.append(new)
    origin = "the curves' names" if any(found for found, _ in read) else "its name"
    return [taken_notice(file, origin, taken)] if any(taken) else []


def _label(draft: Draft, by_sheet: bool) -> str:
    sheet = draft.sheet if by_sheet and "model" not in draft.hints else None
    return " ".join(filter(None, (sheet, draft.label)))


def _model(family: str | None, stem: str, rest: str, is_sheet_name: bool) -> str:
    stands_alone = is_sheet_name or (len(rest) > 3 and any(map(str.isalpha, rest)))
    if family is None and rest and stands_alone:
        return rest
    return f"{family or stem} {rest}".strip()


def _read_file_name(file: str, options: ImportOptions) -> tuple[dict[str, Any], str]:
    """What a name like `X-430mm-1750rpm.csv` or, beside a model, `340.csv` says; and the model."""
    stem = file_stem(file)
    if options.label_unit == "none":
        return {}, stem
    family = options.model or options.family
    found, rest = read_label(stem, options.label_unit)
    if family and not rest:
        return found, family
    found, rest = figures_in(stem, ("speed_rpm", "frequency_hz", "impeller_m"))
    return found, rest or stem
