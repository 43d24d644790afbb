"""Derives the API's request and response models from the library's own signatures and results."""

import dataclasses
import io
import operator
from collections.abc import Mapping, Sequence
from functools import cache, reduce
from types import NoneType, SimpleNamespace, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

from fastapi import UploadFile
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    Json,
    SkipValidation,
    create_model,
)

import dutypoint
from dutypoint.digitise import axes, curves
from dutypoint.formats.conveying_file import LineKeys
from dutypoint.formats.files import FileLike, InputFile
from dutypoint.formats.system_schema import SystemSection
from dutypoint.formats.toml_file import Description
from dutypoint.inputs.groups import Declared, Inputs
from dutypoint.results import json_fields
from dutypoint.web.uploads import as_input_file

LONGEST_TEXT = 4000

# The library imports these for its annotations alone.
_ANNOTATED_NAMES = {
    **{name: getattr(dutypoint, name) for name in dutypoint.__all__},
    **vars(curves),
    "Axis": axes.Axis,
    "Description": Description,
    "FileLike": FileLike,
    "Sequence": Sequence,
}
_DESCRIPTIONS = {"system": SystemSection, "line": LineKeys}
_UPLOAD = Annotated[
    UploadFile,
    BeforeValidator(lambda value: _pasted(value) if isinstance(value, str) else value),
]
_UPLOADS = {"files": list[_UPLOAD]}
_STRUCTURED = ("curves", "x_axis", "y_axis")
_NOT_FOR_CLIENTS = ("progress", "file")


def hints(annotated: object) -> dict[str, Any]:
    return get_type_hints(annotated, localns=_ANNOTATED_NAMES)


def declared_fields(inputs: type[Inputs]) -> dict[str, tuple[Any, Any]]:
    """Each input's type and default, as a client gives it. No type lets a path through."""
    annotations = {name: item.annotation for name, item in inputs.declared.items()}
    types = hints(SimpleNamespace(__annotations__=annotations))
    return {
        name: (
            _described(_as_sent(name, types[name]), item),
            ... if item.required else item.default,
        )
        for name, item in inputs.declared.items()
        if name not in _NOT_FOR_CLIENTS
    }


def request_model(
    name: str, fields: Mapping[str, Any], example: Mapping[str, Any] | None
) -> type[BaseModel]:
    config = ConfigDict(extra="forbid", allow_inf_nan=False, str_max_length=LONGEST_TEXT)
    if example:
        config["json_schema_extra"] = {"examples": [dict(example)]}
    return create_model(name, __config__=config, **fields)


def takes_upload(fields: Mapping[str, tuple[Any, Any]]) -> bool:
    return any(kind in (_UPLOAD, *_UPLOADS.values()) for kind, _ in fields.values())


def library_arguments(sent: BaseModel) -> dict[str, Any]:
    """What the client gave, with every file and every TOML text as content in memory."""
    given = {name: getattr(sent, name) for name in sent.model_fields_set}
    for name, value in given.items():
        if name in _DESCRIPTIONS and isinstance(value, str):
            given[name] = InputFile(name, value.encode(errors="replace"))
        elif name in _UPLOADS:
            given[name] = [_content(upload) for upload in value]
        elif hasattr(value, "filename"):
            given[name] = _content(value)
    return given


@cache
def response_model(kind: Any) -> Any:
    """A type as its JSON has it: the same, without the fields that are hidden."""
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        types = get_type_hints(kind)
        fields: dict[str, Any] = {
            item.name: (response_model(types[item.name]), None if item.default is None else ...)
            for item in json_fields(kind)
        }
        return create_model(
            kind.__name__, __doc__=_own_doc(kind), __module__=kind.__module__, **fields
        )
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return reduce(operator.or_, map(response_model, parts))
    if origin in (list, tuple, Sequence):
        return _of(list, response_model(parts[0]))
    if origin in (dict, Mapping):
        return _of(dict, (str, response_model(parts[1])))
    return kind


def _of(container: Any, parts: Any) -> Any:
    return container[parts]


def _own_doc(kind: type) -> str | None:
    """A dataclass without a docstring is given its signature for one."""
    return None if (kind.__doc__ or "").startswith(f"{kind.__name__}(") else kind.__doc__


def _pasted(text: str) -> UploadFile:
    """Text in a file's field is the file's content, and never its name."""
    return UploadFile(io.BytesIO(text.encode(errors="replace")), filename="pasted")


def _content(upload: UploadFile) -> InputFile:
    return as_input_file(upload.filename, upload.file.read())


def _described(kind: Any, item: Declared[Any, Any]) -> Any:
    if item.shape in ("file", "table"):
        return kind
    if item.required:
        parts = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
        kind = reduce(operator.or_, [part for part in parts if part is not NoneType])
    choices = f" One of: {', '.join(item.choices)}." * bool(item.choices)
    return Annotated[kind, Field(title=item.label, description=item.help + choices)]


def _as_sent(name: str, kind: Any) -> Any:
    parts = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
    if name in _DESCRIPTIONS:
        # The library checks these itself, and names the key at fault.
        either = reduce(operator.or_, [_DESCRIPTIONS[name], str, *[None] * (NoneType in parts)])
        return Annotated[
            either, SkipValidation, Field(description="The file's keys, or its TOML text.")
        ]
    if set(get_args(FileLike)) <= set(parts):
        return _UPLOADS.get(name, _UPLOAD)
    if InputFile in parts:
        raise TypeError(f"{name} may be a path, and needs a rule of its own here")
    if name in _STRUCTURED and str not in parts:
        return Annotated[_listed(kind), Json, BeforeValidator(_one_text)]
    lists = [
        part for part in parts if get_origin(part) is Sequence and get_args(part)[0] in (str, int)
    ]
    if lists:
        return Annotated[_listed(lists[0]), BeforeValidator(_one_or_several)]
    return str if name == "through" else kind


def _listed(kind: Any) -> Any:
    return _of(list, get_args(kind)[0]) if get_origin(kind) is Sequence else kind


def _one_text(value: Any) -> Any:
    """A form gives a list's field as a list, here of the one text that holds its JSON."""
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _one_or_several(value: Any) -> Any:
    return [value] if isinstance(value, str | int) else value
