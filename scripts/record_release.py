"""Record this version's public names, and a database that it made, under tests/released/.

Usage: python scripts/record_release.py

The tests hold every later version to both. A recorded release is never recorded again.
"""

import gzip
import hashlib
import inspect
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import dutypoint
from dutypoint.cli.main import cli
from dutypoint.results import json_fields
from dutypoint.web.app import create_app
from dutypoint.web.settings import Settings

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released"


def python_names() -> Iterator[str]:
    yield from (f"python {name}" for name in dutypoint.__all__)
    methods = inspect.getmembers(dutypoint.Catalogue, inspect.isfunction)
    for name, function in (*inspect.getmembers(dutypoint, inspect.isfunction), *methods):
        if not name.startswith("_"):
            words = [
                f"{item.name}=" if item.kind is item.KEYWORD_ONLY else f"{item.name}@{position}"
                for position, item in enumerate(inspect.signature(function).parameters.values())
            ]
            yield from (f"python {name} {word}" for word in words)


def command_names(command: click.Command = cli, path: str = "command") -> Iterator[str]:
    yield path
    flags = (flag for item in command.params for flag in item.opts + item.secondary_opts)
    yield from (f"{path} {flag}" for flag in flags if flag.startswith("-"))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from command_names(command.get_command(context, name), f"{path} {name}")


def keys_in(schema: dict[str, Any], models: dict[str, Any], path: str) -> Iterator[str]:
    if "$ref" in schema:
        schema = models[schema["$ref"].rpartition("/")[2]]
    for key, inner in schema.get("properties", {}).items():
        yield f"{path}{key}"
        yield from keys_in(inner, models, f"{path}{key}.")
    for inner in filter(None, [schema.get("items"), *schema.get("anyOf", [])]):
        yield from keys_in(inner, models, path)


def http_names() -> Iterator[str]:
    """The routes, what they take, and the JSON keys, which are those of `--json` too."""
    document = create_app(Settings()).openapi()
    models = document["components"]["schemas"]
    for path, operations in document["paths"].items():
        for verb, operation in operations.items():
            route = f"{verb.upper()} {path}"
            yield route
            yield from (f"{route} takes {item['name']}" for item in operation.get("parameters", []))
            for word, part in (
                ("takes", operation.get("requestBody", {})),
                ("gives", operation["responses"]["200"]),
            ):
                for content in part.get("content", {}).values():
                    yield from keys_in(content.get("schema", {}), models, f"{route} {word} ")


def public_names() -> set[str]:
    database_keys = (f"db info gives {item.name}" for item in json_fields(dutypoint.DatabaseInfo))
    return {*python_names(), *command_names(), *http_names(), *database_keys}


def migration_digests() -> dict[str, str]:
    scripts = sorted((ROOT / "migrations" / "versions").glob("*.py"))
    return {
        path.name: hashlib.sha256(path.read_text("utf-8").encode()).hexdigest() for path in scripts
    }


def fill(db: dutypoint.Catalogue) -> None:
    """Two revisions of a catalogue with every kind of item, one that is removed, and a station."""
    examples = ROOT / "examples"
    db.import_catalogue(examples / "pump-p.csv", name="mine")
    files = [examples / name for name in ("pumps.csv", "air-valves.csv", "materials.csv")]
    db.import_catalogue(files, name="mine", add=True)
    db.import_catalogue(examples / "wide-table.csv", name="removed")
    db.remove_catalogue("removed")
    db.save_station(examples / "sewage-station.toml")


def main() -> None:
    folder = RELEASED / dutypoint.__version__
    if folder.exists():
        sys.exit(f"{folder} exists. Raise the version first.")
    with tempfile.TemporaryDirectory() as scratch:
        database = Path(scratch) / "catalogue.db"
        with dutypoint.open_catalogue(database) as db:
            fill(db)
        folder.mkdir(parents=True)
        (folder / "catalogue.db.gz").write_bytes(gzip.compress(database.read_bytes(), mtime=0))
    (folder / "migrations.json").write_text(json.dumps(migration_digests(), indent=2) + "\n")
    (folder / "names.txt").write_text(
        "\n".join(sorted(public_names())) + "\n", encoding="utf-8", newline="\n"
    )


if __name__ == "__main__":
    main()
