"""`webon dict`."""

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from webon.cli.flags import DictionaryFlag, EncodingFlag, SheetFlag
from webon.cli.output import EXIT_INCOMPLETE, show, tell
from webon.errors import WebonError

commands = typer.Typer()
group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
commands.add_typer(group, name="dict", help="Keep your own names, and review and export the mined ones.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The Chinese name.")]
NoteFlag = Annotated[str, typer.Option(metavar="TEXT", help="A remark to keep with the entry.")]
OriginFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--origin", metavar="KIND", help="Only dictionary, found, generated or rejected; repeatable."
    ),
]


@group.command()
def add(
    name: Name,
    english: Annotated[str, typer.Argument(metavar="ENGLISH", help="Its English name.")],
    note: NoteFlag = "",
    dictionary: DictionaryFlag = None,
) -> None:
    """Make ENGLISH the answer for NAME, also inside longer names."""
    from webon.dictionary import editing
    from webon.dictionary.store import Dictionary

    name, english = editing.check_pair(name, english)
    with Dictionary(dictionary) as store:
        before = store.own_name(name)
        editing.add(store, name, english, note=note)
    tell(f"added {name} = {english}" + (f" (it was {before})" if before not in (None, english) else ""))


@group.command()
def remove(
    names: Annotated[list[str], typer.Argument(metavar="NAME...", help="Chinese names.")],
    rejections: Annotated[
        bool, typer.Option("--rejections", help="Take back the names' rejections instead.")
    ] = False,
    dictionary: DictionaryFlag = None,
) -> None:
    """Forget your entry and the mined answers for each NAME."""
    from webon.dictionary import editing
    from webon.dictionary.store import Dictionary

    names = list(dict.fromkeys(names))
    with Dictionary(dictionary) as store:
        editing.remove(store, names, rejections=rejections)
    tell(f"removed {'the rejections of ' if rejections else ''}{', '.join(names)}")


@group.command("list")
def list_entries(
    text: Annotated[str, typer.Argument(metavar="[TEXT]", help="Part of a name, in either language.")] = "",
    origin: OriginFlag = None,
    limit: Annotated[int | None, typer.Option(min=1, metavar="N", help="Show at most N entries.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print evidence and dates too, as JSON.")] = False,
    dictionary: DictionaryFlag = None,
) -> None:
    """Show the entries, or those that hold TEXT."""
    from webon.dictionary.entries import ANSWER_ORIGINS, entries
    from webon.dictionary.store import Dictionary
    from webon.files.sheets import json_line

    entry = None
    with Dictionary(dictionary) as store:
        for entry in islice(entries(store, text, _checked(origin) or ANSWER_ORIGINS), limit):
            plain = f"{entry.name}\t{entry.english}\t{entry.origin}\t{entry.confidence:.2f}"
            show(json_line(entry.to_dict()) if as_json else plain)
    if entry is None:
        tell("no entry matches" if text or origin else f"the dictionary {store.path} is empty")


@group.command()
def approve(
    name: Name,
    english: Annotated[
        str | None, typer.Argument(metavar="[ENGLISH]", help="An alternative to approve instead.")
    ] = None,
    note: NoteFlag = "",
    dictionary: DictionaryFlag = None,
) -> None:
    """Make the mined answer for NAME your own entry."""
    from webon.dictionary import editing
    from webon.dictionary.store import Dictionary

    with Dictionary(dictionary) as store:
        tell(f"approved {name} = {editing.approve(store, name, english, note)}")


@group.command()
def reject(
    name: Name,
    english: Annotated[
        str | None, typer.Argument(metavar="[ENGLISH]", help="The wrong name, if not the present answer.")
    ] = None,
    dictionary: DictionaryFlag = None,
) -> None:
    """Never give this English name for NAME again."""
    from webon.dictionary import editing
    from webon.dictionary.store import Dictionary

    with Dictionary(dictionary) as store:
        tell(f"rejected {editing.reject(store, name, english)} for {name}")


@group.command("import")
def import_entries(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table of pairs, a review sheet, TMX, TBX or a ROR dump.")
    ],
    chinese_column: Annotated[str | None, typer.Option(metavar="C", help="The Chinese column.")] = None,
    english_column: Annotated[str | None, typer.Option(metavar="C", help="The English column.")] = None,
    sheet: SheetFlag = None,
    encoding: EncodingFlag = None,
    replace: Annotated[bool, typer.Option("--replace", help="Also overwrite entries you made.")] = False,
    approve_all: Annotated[
        bool, typer.Option("--approve-all", help="Take mined rows that have no decision too.")
    ] = False,
    min_probability: Annotated[
        float, typer.Option(min=0, max=1, metavar="P", help="Of `webon pairs` output, only rows this likely.")
    ] = 0,
    types: Annotated[
        list[str] | None,
        typer.Option("--type", metavar="ORG|LOC|PER", help="Of `webon pairs` output, only this; repeatable."),
    ] = None,
    dictionary: DictionaryFlag = None,
) -> None:
    """Make the pairs in FILE your own entries, or apply a review."""
    from webon.dictionary.importing import REFUSED, UNDECIDED, ImportOptions, import_file
    from webon.dictionary.store import Dictionary

    options = ImportOptions(
        chinese_column=chinese_column,
        english_column=english_column,
        sheet=sheet,
        encoding=encoding,
        replace=replace,
        approve_all=approve_all,
        min_probability=min_probability,
        types=tuple(types or ()),
    )
    with Dictionary(dictionary) as store:
        outcomes = import_file(store, file, options, tell)
    tell(", ".join(f"{count:,} {outcome}" for outcome, count in sorted(outcomes.items())))
    if outcomes[UNDECIDED] == outcomes.total():
        tell('mined rows need "approve" or "reject" in a column "decision", or the flag --approve-all')
    if outcomes[REFUSED]:
        raise typer.Exit(EXIT_INCOMPLETE)


@group.command("export")
def export_entries(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A glossary (.tsv, .utf8), .tmx, .tbx, a sheet (.xlsx, .csv) or .jsonl."
        ),
    ],
    review: Annotated[bool, typer.Option("--review", help="A sheet of the doubtful rows, to edit.")] = False,
    below: Annotated[
        float, typer.Option(min=0, max=1, metavar="P", help="With --review, doubt found names under this.")
    ] = 0.9,
    generated: Annotated[
        bool, typer.Option("--generated", help="Put generated names in a glossary too.")
    ] = False,
    origin: OriginFlag = None,
    min_confidence: Annotated[
        float, typer.Option(min=0, max=1, metavar="P", help="Only names this sure.")
    ] = 0,
    reverse: Annotated[bool, typer.Option("--reverse", help="A glossary from English to Chinese.")] = False,
    tbx_version: Annotated[
        int | None,
        typer.Option(metavar="N", help="2 for OmegaT and translate-toolkit; otherwise a .tbx is version 3."),
    ] = None,
    dictionary: DictionaryFlag = None,
) -> None:
    """Write the dictionary in the format that FILE's ending names."""
    from webon.dictionary.exporting import ExportOptions, export
    from webon.dictionary.store import Dictionary

    options = ExportOptions(
        review=review,
        below=below,
        generated=generated,
        origins=_checked(origin),
        min_confidence=min_confidence,
        reverse=reverse,
        tbx_version=tbx_version,
    )
    with Dictionary(dictionary) as store:
        if not store.path.exists():  # a mistyped path must not blank out a good glossary
            raise WebonError(f"there is no dictionary at {store.path} yet")
        tell(f"entries written to {file}: {export(store, file, options, tell):,}")


def _checked(origins: list[str] | None) -> tuple[str, ...]:
    from webon.dictionary.entries import ORIGINS

    for origin in origins or ():
        if origin not in ORIGINS:
            raise WebonError(f"--origin takes {', '.join(ORIGINS)}; not {origin!r}")
    return tuple(origins or ())
