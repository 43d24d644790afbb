"""A station's file and its profile as they are kept, and as they are handed back."""

import os
import re
from pathlib import Path, PurePosixPath
from typing import Any

import tomli_w

from dutypoint.formats.encoding import decode
from dutypoint.formats.files import InputFile, load, save
from dutypoint.formats.system_file import read_content
from dutypoint.formats.system_profile import profile_cells
from dutypoint.formats.system_schema import SystemSection
from dutypoint.formats.toml_file import MAX_TOML_BYTES, Description, read_description
from dutypoint.names import slug
from dutypoint.records import StationFiles
from dutypoint.results import Notice

_PROFILE_KEY = re.compile(r"""(?m)^[ \t]*["']?profile["']?[ \t]*=.*\n?""")
_TABLE_KEY = re.compile(_PROFILE_KEY.pattern.replace("profile", r"profile_\w+"))


def files_of(source: Description) -> tuple[StationFiles, str | None]:
    """Also the station's own name, or else its file's. A file is kept byte for byte."""
    content = read_content(source)[0]
    table = content.profile if isinstance(content.profile, InputFile) else None
    if isinstance(source, InputFile | str | os.PathLike):
        file = load(source, MAX_TOML_BYTES)
        named = read_description(file, SystemSection, "system")[0].profile
        beside = table if "\n" not in str(named).strip() else None
        files = StationFiles(file.data, beside and str(named), beside and beside.data)
        return files, content.name or Path(file.name).stem
    keys = content.model_dump(exclude_unset=True, exclude_none=True, exclude={"profile"})
    name = (
        table
        and f"{slug(content.name or '')[:60]}-profile{Path(table.name).suffix or '.txt'}".lstrip(
            "-"
        )
    )
    if content.profile is not None:
        keys["profile"] = name or content.profile
    keys["pipe"] = [_without_blanks(pipe, "fittings") for pipe in keys.get("pipe", [])]
    text = tomli_w.dumps(
        _without_blanks(keys, "liquid", "station", "air_valves", "report", "device")
    )
    return StationFiles(text.encode(), name, table and table.data), content.name


def content_of(files: StationFiles, name: str) -> SystemSection:
    """The keys, with the profile's content in place of its name."""
    table = files.profile and InputFile(files.profile_name or "", files.profile)
    content = read_content(InputFile(name, files.file), table or None)[0]
    return content.model_copy(update={"name": content.name or name})


def in_one_file(files: StationFiles) -> bytes:
    """The file, with its profile's table written into it."""
    if files.profile is None:
        return files.file
    content = content_of(files, "station")
    cells = profile_cells(content.profile, content, "station")
    key = tomli_w.dumps({"profile": f"{cells}\n"}, multiline_strings=True)
    text = _TABLE_KEY.sub("", decode(InputFile("", files.file)).text)
    return _PROFILE_KEY.sub(lambda _: key, text, 1).encode()


def save_files(files: StationFiles, target: Path) -> tuple[list[Path], list[Notice]]:
    """The profile goes beside the file, unless that is outside its folder or holds another file."""
    if files.profile is None or files.profile_name is None:
        save(target, files.file)
        return [target], []
    name = PurePosixPath(files.profile_name.replace("\\", "/"))
    beside = target.parent / name.name
    plain = len(name.parts) == 1 and ":" not in name.name and beside != target
    if plain and not os.path.lexists(beside):
        save(beside, files.profile)
    if plain and beside.is_file() and beside.read_bytes() == files.profile:
        save(target, files.file)
        return [target, beside], []
    save(target, in_one_file(files))
    why = "holds something else" if plain else "lies in another folder"
    said = f"The profile is written into {target.name}, because {files.profile_name} {why}."
    return [target], [Notice("profile-written-in", said)]


def _without_blanks(keys: dict[str, Any], *tables: str) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value or key not in tables}
