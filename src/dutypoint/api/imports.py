"""Importing, checking and exporting catalogues."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, get_args

from dutypoint.api.base import Connected
from dutypoint.api.import_steps import fewer, findings_in, save_content
from dutypoint.catalogue.revisions import MAX_CATALOGUE_NAME, CatalogueRevision
from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.formats.files import (
    MAX_FILE_BYTES,
    MEBIBYTE,
    FileLike,
    InputFile,
    is_pages,
    load,
    save,
)
from dutypoint.inputs.catalogues import Checking, Exporting, Importing
from dutypoint.inputs.groups import takes
from dutypoint.messages import Input, Message
from dutypoint.names import choose, did_you_mean, fold, slug
from dutypoint.records import Content
from dutypoint.results import Notice

if TYPE_CHECKING:
    from dutypoint.catalogue.import_results import CatalogueCheck, CatalogueExport, CatalogueImport

MAX_FILES = 1_000


class ImportMethods(Connected):
    """Importing, checking and exporting catalogues."""

    @takes(Importing)
    def import_catalogue(self, given: Importing) -> "CatalogueImport":
        """Read pumps, air valves and materials, check them, and store them as a new revision.

        The format is found from each file's content. The revision replaces the catalogue's
        content, unless `add` merges it in; `name` defaults to the file's. The impossible is
        refused unless `force`, and `dry_run` stores nothing. The other arguments supply what the
        files do not say: a file's own columns come first. Of a maker's PDF or picture, what
        cannot be vouched for is listed in `unread` and not stored.
        """
        from dutypoint.api.documents import read_documents, with_documents, with_pages
        from dutypoint.formats.importing import ImportOptions, read_catalogue

        files = given.files
        listed = [files] if isinstance(files, InputFile | str | os.PathLike) else list(files)
        loaded = _load_all(listed)
        name = self._unclaimed(_default_name(listed)) if given.name is None else given.name
        if not given.dry_run:
            self._store.check_name(name)
        options = {key: given.as_typed(key) for key in ImportOptions.declared}
        options["family"] = slug(name)[:MAX_CATALOGUE_NAME] if len(listed) > 1 else None
        report, steps = given.progress or (lambda *_: None), len(loaded) + 1
        stated = ImportOptions(**options)
        documents = read_documents([*filter(is_pages, loaded)], stated, given, report)
        reading = read_catalogue(
            [file for file in loaded if not is_pages(file)],
            stated,
            lambda done: report("Reading", done, steps),
        )
        columns = [*reading.columns]
        reading = with_documents(reading, documents)
        origin = _origin([file.name for file in loaded])
        del loaded  # The bytes of a large file need not stay while it is stored.
        report("Checking" if given.dry_run else "Checking and storing", steps - 1, steps)
        saved = save_content(
            self._store,
            reading.content,
            name=name,
            origin=origin,
            warnings=reading.warnings,
            dry_run=given.dry_run,
            force=given.force,
            add=given.add,
        )
        return with_pages(replace(saved, columns=columns), documents)

    @takes(Checking)
    def check_catalogue(self, given: Checking) -> "CatalogueCheck":
        """Run an import's plausibility checks on a stored catalogue, or on all of them."""
        from dutypoint.catalogue.import_results import CatalogueCheck, CheckedCatalogue, Counts

        names = (
            [item.name for item in self._store.catalogues()] if given.name is None else [given.name]
        )
        checked, found = [], []
        for item, content in map(self._in_use, names):
            findings = findings_in(content)
            impossible = sum(finding.impossible for finding in findings)
            checked.append(
                CheckedCatalogue(
                    name=item.name,
                    revision=item.revision,
                    counts=Counts.of(content),
                    impossible=impossible,
                    odd=len(findings) - impossible,
                )
            )
            found += [(item.name, finding) for finding in findings]
        warnings = [
            Notice(
                item.notice.code,
                f"{'Impossible: ' * item.impossible}{owner}, " + item.notice.message,
            )
            for owner, item in sorted(found, key=lambda pair: not pair[1].impossible)
        ]
        return CatalogueCheck(catalogues=checked, warnings=warnings)

    @takes(Exporting)
    def export_catalogue(self, given: Exporting) -> "CatalogueExport":
        """Write a catalogue as csv, xlsx or an EPANET model (inp), by the ending of `file`.

        Without `file` nothing is saved: give `file_format`, and take the result's `data` and
        `media_type`. `model` keeps one model alone. The units are those of the pump curves.
        """
        from dutypoint.catalogue.import_results import CatalogueExport, Counts
        from dutypoint.formats.exporting import ExportFormat, export_content

        file, file_format = given.file, given.file_format
        ending = PurePath(file or "").suffix.lower().removeprefix(".")
        formats: tuple[ExportFormat, ...] = get_args(ExportFormat)
        if file_format is None and ending not in formats:
            raise InputError(
                f"{quoted(PurePath(file or '').name)} must end in .csv, .xlsx or .inp.", "file"
            )
        chosen = choose(file_format or ending, formats, "file_format")
        item, content = self._in_use(given.name)
        content = _only(content, given.model) if given.model else content
        exported = export_content(content, item.name, chosen, given.flow_unit, given.head_unit)
        if file is not None:
            save(file, exported.data)
        held = exported.content
        qualities = [
            record.quality
            for part in (held.pumps, held.air_valves, held.materials)
            for record in part
        ]
        return CatalogueExport(
            name=item.name,
            revision=item.revision,
            file=f"{slug(item.name)}.{chosen}" if file is None else str(file),
            counts=Counts.of(held),
            estimated=qualities.count("estimated"),
            warnings=fewer(exported.warnings),
            data=exported.data,
            media_type=exported.media_type,
        )

    def _unclaimed(self, name: str) -> str:
        """A file exported from a bundled catalogue has that catalogue's name."""
        bundled = {slug(item.name) for item in self._store.catalogues() if item.bundled}
        return f"my-{name}" if name in bundled else name

    def _in_use(self, name: str) -> tuple[CatalogueRevision, Content]:
        """A catalogue's content and the revision that it is from, while others may import."""
        while True:
            before = self._store.history(name)
            content = self._store.content(name)
            if before == self._store.history(name):
                return next(item for item in before if item.current), content


def _load_all(files: Sequence[FileLike]) -> list[InputFile]:
    if not 0 < len(files) <= MAX_FILES:
        raise InputError(f"must be from 1 to {MAX_FILES:,} files, not {len(files):,}.", "files")
    loaded, size = [], 0
    for file in files:
        loaded.append(load(file))
        size += len(loaded[-1].data)
        if size > MAX_FILE_BYTES:
            raise InputError(
                f"are together larger than the limit of {MAX_FILE_BYTES // MEBIBYTE} MiB. Import "
                + Message("them in parts, with ", Input("add", True), "."),
                "files",
            )
    return loaded


def _default_name(files: Sequence[FileLike]) -> str:
    """One file's name without its ending; for several, their folder's."""
    paths = [
        Path(file.name) if isinstance(file, InputFile) else Path(file).resolve() for file in files
    ]
    folders = {path.parent.name for path in paths}
    name = folders.pop() if len(paths) > 1 and len(folders) == 1 else ""
    return slug(name or paths[0].stem)[:MAX_CATALOGUE_NAME] or "imported"


def _origin(names: list[str]) -> str:
    shown = ", ".join("".join(filter(str.isprintable, name))[:120] for name in names[:8])
    return f"{shown} and {len(names) - 8} more files" if len(names) > 8 else shown


def _only(content: Content, model: str) -> Content:
    kept = Content(
        pumps=[record for record in content.pumps if fold(record.model) == fold(model)],
        air_valves=[record for record in content.air_valves if fold(record.model) == fold(model)],
    )
    if not kept.pumps and not kept.air_valves:
        known = [record.model for part in (content.pumps, content.air_valves) for record in part]
        raise NotFoundError(
            f"the catalogue has no {quoted(model)}.{did_you_mean(model, known[:5000])}", "model"
        )
    return kept
