"""A declared input, the groups that inputs stand in, and the methods that take such a group."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import (
    Any,
    ClassVar,
    Concatenate,
    Generic,
    Literal,
    ParamSpec,
    Self,
    TypeVar,
    dataclass_transform,
    get_args,
    overload,
)

from dutypoint.units import Kind, Typed

Given = TypeVar("Given")
Read = TypeVar("Read")
Keywords = ParamSpec("Keywords")
Owner = TypeVar("Owner")
Group = TypeVar("Group", bound="Inputs")

Shape = Literal["text", "words", "names", "number", "count", "flag", "file", "table", "internal"]
"""On the command line "words" need no quotes, "names" may be given again, and a "table" is a file
that may be piped in."""


@dataclass(eq=False)
class Declared(Generic[Given, Read]):
    """An input. It is set as the user gave it, and reads as the checked value, in SI."""

    label: str
    hint: str
    read: Callable[[Any, str], Any]
    """Gets the value and the input's name, for the place of an error."""
    default: Any = None
    otherwise: str = ""
    """What holds when it is left out, in words, where that is no fixed value."""
    example: str = ""
    shape: Shape = "text"
    kind: Kind | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    """Values and their labels."""
    repeats: bool = False
    option: str = ""
    """The command's option, where it is not the input's name."""
    required: bool = False
    positional: bool = False
    name: str = ""
    annotation: Any = None

    @property
    def shown_default(self) -> str:
        plain = self.default in (None, ()) or self.shape == "flag"
        return self.otherwise or ("" if plain else str(self.default))

    @property
    def help(self) -> str:
        """Whole sentences, for the command's help, the HTTP schema and the manual."""
        sentences = (
            f"{self.label}, like {self.example}" if self.example else self.label,
            self.hint,
            "Repeat it for several" * (self.repeats and not self.positional),
            self.shown_default and f"Default: {self.shown_default}",
        )
        return " ".join(f"{sentence}." for sentence in sentences if sentence)

    @overload
    def __get__(self, group: None, owner: type) -> Self: ...
    @overload
    def __get__(self, group: "Inputs", owner: type) -> Read: ...
    def __get__(self, group: "Inputs | None", owner: type) -> Any:
        return self if group is None else group.__dict__[self.name]

    def __set__(self, group: "Inputs", value: Given) -> None:
        if value is None and not (self.required or self.repeats):
            group.__dict__[self.name] = self._usual
        else:
            group.__dict__[self.name] = self.read(
                self.default if value is None else value, self.name
            )

    @functools.cached_property
    def _usual(self) -> Any:
        """The default, read once."""
        return None if self.default is None else self.read(self.default, self.name)


def needed(declared: Declared[Any, Any], *, kw_only: bool = True, default: Any = ...) -> Any:
    """An input that must be given, unless it has a `default`; by position if not `kw_only`."""
    return replace(declared, required=default is ..., positional=not kw_only)


@dataclass_transform(kw_only_default=True, field_specifiers=(needed,))
class Inputs:
    """Inputs that belong together. A group that inherits from several holds all their inputs."""

    declared: ClassVar[Mapping[str, Declared[Any, Any]]] = {}
    signature: ClassVar[inspect.Signature] = inspect.Signature()

    def __init_subclass__(cls) -> None:
        own = {}
        for name, annotation in inspect.get_annotations(cls).items():
            own[name] = vars(cls)[name]
            own[name].name, own[name].annotation = name, get_args(annotation)[0]
        inherited = {
            name: getattr(cls, name)
            for base in cls.__bases__
            for name in getattr(base, "declared", ())
        }
        ordered = sorted((inherited | own).items(), key=lambda item: not item[1].positional)
        cls.declared = dict(ordered)
        cls.signature = inspect.Signature([_parameter(item) for item in cls.declared.values()])

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        self._given = self.signature.bind(*arguments, **keywords).arguments
        for name in self.declared:
            setattr(self, name, self._given.get(name))

    def as_typed(self, name: str) -> Any:
        """The value as the user gave it, for a message; None if it was left out."""
        return self._given.get(name)

    def typed(self, *names: str) -> Typed:
        """The units to answer in: for each kind, those of the first of `names` that was given."""
        found: dict[Kind, object] = {}
        for name in reversed(names):
            if (kind := self.declared[name].kind) and (text := self._given.get(name)):
                found[kind] = text if isinstance(text, str) else text[0]
        return found


def takes(
    group: Callable[Keywords, Group],
) -> Callable[[Callable[[Owner, Group], Read]], Callable[Concatenate[Owner, Keywords], Read]]:
    """Give a method the group's inputs as its own arguments, which editors and mypy see too."""
    inputs: Any = group

    def decorate(
        method: Callable[[Owner, Group], Read],
    ) -> Callable[Concatenate[Owner, Keywords], Read]:
        @functools.wraps(method)
        def call(self: Owner, /, *arguments: Keywords.args, **keywords: Keywords.kwargs) -> Read:
            return method(self, group(*arguments, **keywords))

        own = inspect.signature(method)
        parameters = [own.parameters["self"], *inputs.signature.parameters.values()]
        types = {item.name: item.annotation for item in parameters[1:]}
        call.__annotations__ = types | {"return": own.return_annotation}
        vars(call).update(inputs=group, __signature__=own.replace(parameters=parameters))
        return call

    return decorate


def label_of(name: str) -> str:
    """The label of an input of that name, for a reader who has no form in view."""
    groups = Inputs.__subclasses__()
    for group in groups:
        if name in group.declared:
            return group.declared[name].label
        groups += group.__subclasses__()
    return name.replace("_", " ")


def _parameter(item: Declared[Any, Any]) -> inspect.Parameter:
    kind = inspect.Parameter
    return kind(
        item.name,
        kind.POSITIONAL_OR_KEYWORD if item.positional else kind.KEYWORD_ONLY,
        default=kind.empty if item.required else item.default,
        annotation=item.annotation,
    )
