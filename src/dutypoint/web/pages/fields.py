"""What a form is made of. A field is named as the library's argument, or as the key of its file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args, get_origin

from dutypoint.formats.toml_file import Section
from dutypoint.inputs.groups import Declared, Inputs

FieldKind = Literal[
    "text",
    "number",
    "count",
    "list",
    "flag",
    "choice",
    "switch",
    "cells",
    "file",
    "files",
    "hidden",
]
When = tuple[str, Sequence[str]]
"""The name of a choice beside it, and the values for which something applies."""


@dataclass(frozen=True)
class Field:
    """One input. Left empty it gives no argument, so the library's own default holds."""

    name: str
    label: str
    example: str = ""
    kind: FieldKind = "text"
    """A "list" is cut at semicolons; a "switch" is a choice with all its options in view."""
    default: str = ""
    """What the library takes when the field is empty, for the user to read."""
    hint: str = ""
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    """Values and their labels. The first is chosen until the user says otherwise."""
    suggestions: Sequence[str] = ()
    picker: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Values to pick in place of typing them, with their labels, in titled groups."""
    when: When | None = None
    wide: bool = False
    presets: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """What each choice types into other fields. "pipe.*.roughness" is that of every row."""

    @property
    def initial(self) -> str:
        return next(iter(self.choices), "")

    @property
    def placeholder(self) -> str:
        return f"e.g. {self.example}" if self.example else self.default


@dataclass(frozen=True)
class Group:
    """Fields that stand together. With a title they are folded away until they are used."""

    fields: Sequence[Field]
    title: str = ""
    hint: str = ""
    when: When | None = None


@dataclass(frozen=True)
class Rows:
    """A repeated table of a file, such as its pipes. Its inputs are named like "pipe.2.length"."""

    name: str
    title: str
    fields: Sequence[Field]
    more: Sequence[Field] = ()
    """Folded away in each row."""
    hint: str = ""
    when: When | None = None


Part = Group | Rows


def options(values: Iterable[str], blank: str | None = None) -> dict[str, str]:
    """Choices that are their own labels, after one called `blank` that gives no argument."""
    return ({} if blank is None else {"": blank}) | {value: value for value in values}


def choice(name: str, label: str, values: Iterable[str], blank: str | None = None) -> Field:
    return Field(name, label, kind="choice", choices=options(values, blank))


def field_of(item: Declared[Any, Any], **changes: Any) -> Field:
    """A declared input's field, with any `changes` for this form."""
    kinds: dict[str, FieldKind] = {"number": "number", "count": "count", "flag": "flag"}
    choices = item.choices or (
        {"yes": "yes", "no": "no"} if item.shape == "flag" and item.otherwise else {}
    )
    if choices and item.default is None:
        choices = {"": item.otherwise or "as it comes", **choices}
    found = Field(
        item.name,
        item.label,
        item.example,
        "list" if item.repeats else kinds.get(item.shape, "choice" if choices else "text"),
        default=item.shown_default,
        hint=". ".join(filter(None, [item.hint, "Semicolons separate several" * item.repeats])),
        required=item.required,
        choices={} if item.repeats else choices,
        suggestions=list(item.choices) if item.repeats else (),
        wide=item.repeats,
    )
    return replace(found, **changes)


def fields_of(*groups: type[Inputs], **changes: Mapping[str, Any] | None) -> list[Field]:
    """Every input of these groups that is typed in. A change of None leaves one out."""
    return [
        field_of(item, **change)
        for group in groups
        for name, item in group.declared.items()
        if item.shape not in ("file", "table", "internal")
        and (change := changes.get(name, {})) is not None
    ]


def keys_of(
    table: type[Section], names: str = "", prefix: str = "", **changes: Mapping[str, Any]
) -> list[Field]:
    """The fields of a file's table: the keys that `names` lists, or else all that have a label."""
    found = []
    for name in names.split() or [name for name, key in table.model_fields.items() if key.title]:
        key = table.model_fields[name]
        words: Any = key.json_schema_extra
        fixed = key.default if type(key.default) in (str, int, float) else ""
        default = words["x-otherwise"] or str(fixed).removesuffix(".0")
        kind, hint = _kind_of(key.annotation), key.description or ""
        own = Field(prefix + name, key.title or name, words["x-example"], kind, default, hint)
        found.append(replace(own, **{"required": key.is_required(), **changes.get(name, {})}))
    return found


def _kind_of(annotation: Any) -> FieldKind:
    kinds: dict[Any, FieldKind] = {float: "number", int: "count", bool: "flag", list: "list"}
    found, inner = kinds.get(get_origin(annotation) or annotation), get_args(annotation)
    return found or (_kind_of(inner[0]) if inner else "text")
