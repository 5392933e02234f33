"""`webon pairs`, `webon translate`, `webon score` and `webon train-taggers`."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from webon.cli.flags import EncodingFlag, ModelFlag, with_options
from webon.cli.output import EXIT_INCOMPLETE, Skipped, show, tell
from webon.errors import WebonError
from webon.options import Options

commands = typer.Typer()

_PRINT = Path("-")
_TABLE_SUFFIXES = (".jsonl", ".csv", ".tsv", ".xlsx")

TaggersFlag = Annotated[
    Path | None, Option("--taggers", metavar="DIR", help="Use taggers made by `webon train-taggers`.")
]


@commands.command()
def pairs(
    corpus: Annotated[Path, Argument(metavar="CORPUS", help="Sentence pairs: Chinese, a tab, English.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="A .jsonl, .csv, .tsv or .xlsx file; - prints.")
    ] = _PRINT,
    mentions: Annotated[bool, Option("--mentions", help="Write every occurrence, not a dictionary.")] = False,
    replace: Annotated[
        bool, Option("--replace", help="Write the corpus, then its sentences with types in place of names.")
    ] = False,
    max_cost: Annotated[
        float | None, Option(min=0, max=1, metavar="C", help="Above 0.16, more pairs and more wrong ones.")
    ] = None,
    encoding: EncodingFlag = None,
    taggers: TaggersFlag = None,
    model: ModelFlag = None,
) -> None:
    """Find the pairs of Chinese and English names in parallel text."""
    if mentions and replace:
        raise WebonError("give --mentions or --replace, not both")
    _check_output(output, [corpus], is_table=not replace)

    from webon.config import load_config
    from webon.model.folder import Model
    from webon.text.pairs import pairing
    from webon.text.tagging.tagger import Taggers

    skipped = Skipped()
    sentences = pairing.read_corpus(corpus, encoding, skipped)
    models = Taggers(taggers), Model.load(model or load_config().model)
    linked = list(pairing.link_corpus(sentences, *models, max_cost))
    if not linked:
        raise WebonError(f"{corpus} holds no sentence pairs: each line needs Chinese, a tab and English")
    if mentions:
        rows = ((one.pair.line, *mention) for one in linked for mention in one.mentions())
        _write_table(output, ("line", "zh", "en", "type"), rows)
    elif not replace:
        _write_table(output, pairing.NamePair._fields, pairing.dictionary_of(linked))
    elif output.suffix.lower() in (".jsonl", ".csv", ".xlsx"):
        _write_table(output, ("zh", "en"), pairing.training_corpus(linked))
    else:
        _write_lines(output, map("\t".join, pairing.training_corpus(linked)))
    tell(f"sentence pairs: {len(linked):,}; names paired: {sum(len(one.links) for one in linked):,}")
    skipped.exit_if_any()


@commands.command()
@with_options
def translate(
    file: Annotated[Path, Argument(metavar="FILE", help="Chinese text; - is standard input.")],
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="Write here; - prints.")] = _PRINT,
    engine: Annotated[
        str | None, Option(metavar="SPEC", help="libretranslate:URL, openai:URL or command:PROGRAM.")
    ] = None,
    engine_model: Annotated[str | None, Option(metavar="NAME", help="The model of an openai engine.")] = None,
    timeout: Annotated[
        float,
        Option(min=0.01, max=86400, metavar="SECONDS", help="How long the engine may take over a request."),
    ] = 300,
    glossary: Annotated[bool, Option("--glossary", help="List the names, even if an engine is set.")] = False,
    types: Annotated[str, Option(metavar="LIST", help="The types of name to handle.")] = "PER,LOC,ORG",
    known_only: Annotated[
        bool, Option("--known-only", help="Leave out the names that webon could only generate.")
    ] = False,
    protect_all: Annotated[
        bool, Option("--protect-all", help="Force every name on the engine, not only the sure ones.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Write one JSON object a line, with details.")] = False,
    encoding: EncodingFlag = None,
    taggers: TaggersFlag = None,
    *,
    options: Options,
) -> None:
    """Translate a text through your own engine with its names protected, or list its names."""
    from dataclasses import replace

    from webon.config import load_config
    from webon.files.decoding import read_lines
    from webon.files.sheets import json_line
    from webon.files.source import label_of
    from webon.text.tagging.tagger import Taggers
    from webon.text.translate.engines import open_engine
    from webon.text.translate.glossary import GLOSSARY_COLUMNS, parse_types, read_glossary
    from webon.text.translate.translation import translate_lines

    config, kinds = load_config(options.config), parse_types(types)
    settings = replace(
        config.engine, spec=engine or config.engine.spec, model=engine_model or config.engine.model
    )
    client = None
    if settings.spec and not glossary:
        client = open_engine(settings, config.network, timeout=timeout, offline=options.offline)
    as_json = as_json or output.suffix.lower() == ".jsonl"
    _check_output(output, [file], is_table=not (client or as_json))
    lines = list(read_lines(file, encoding))

    names = read_glossary(lines, label_of(file), options, Taggers(taggers), kinds)
    for notice in names.notices:
        tell(notice)
    is_complete = not any(term.answer.search_failed for term in names.terms)
    if known_only:
        names = names.without_generated()
    if protect_all:
        names.protect_all()
    if client:
        translated = translate_lines(lines, names, client)
        _write_lines(output, (json_line(line.to_dict()) if as_json else line.english for line in translated))
        for line in translated:
            for warning in line.warnings:
                tell(f"line {line.number}: {warning}")
        is_complete = is_complete and all(line.is_translated for line in translated)
    elif as_json:
        _write_lines(output, (json_line(term.to_dict()) for term in names.terms))
    elif output == _PRINT:
        _write_lines(output, ("\t".join(map(str, row)) for row in [GLOSSARY_COLUMNS, *names.rows()]))
    else:
        _write_table(output, GLOSSARY_COLUMNS, names.rows())
    for message in names.summary(is_translated=bool(client)):
        tell(message)
    if not is_complete:
        raise typer.Exit(EXIT_INCOMPLETE)


@commands.command()
def score(
    outputs: Annotated[list[Path], Argument(metavar="TRANSLATION...", help="English, one sentence a line.")],
    reference: Annotated[Path, Option("--reference", "-r", metavar="FILE", help="The human translation.")],
    variants: Annotated[
        Path | None, Option(metavar="FILE", help="On each line, tab-separated spellings of one name.")
    ] = None,
    ter: Annotated[bool, Option("--ter/--no-ter", help="TER takes minutes on a large test set.")] = True,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object a translation.")] = False,
    encoding: EncodingFlag = None,
    taggers: TaggersFlag = None,
) -> None:
    """Score translations by name-aware BLEU and NEWA, beside BLEU and TER."""
    from dataclasses import asdict

    from webon.files.sheets import json_line
    from webon.text.metrics import Marked, Reference
    from webon.text.tagging.tagger import Taggers

    texts = _parallel_lines(reference, outputs, encoding)
    groups = _spellings(variants, encoding) if variants else []

    tagger = Taggers(taggers).english
    marked = {path: [Marked(line, tagger.names(line)) for line in lines] for path, lines in texts.items()}
    scorer = Reference(marked[reference], groups)
    if not as_json:
        show(f"{'BLEU':>6} {'TER':>6} {'NA-BLEU':>8} {'NEWA':>6}  translation")
    for path in outputs:
        one = scorer.score(marked[path], ter)
        edits, newa = ("-" if value is None else f"{value:.2f}" for value in (one.ter, one.newa))
        row = f"{one.bleu:6.2f} {edits:>6} {one.name_aware_bleu:8.2f} {newa:>6}  {path}"
        show(json_line({"translation": str(path), **asdict(one)}) if as_json else row)
    tell(f"names in the reference: {one.names:,}; {one.signature}")


@commands.command("train-taggers")
def train_taggers(
    data: Annotated[Path, Argument(metavar="DATA", help="A folder with annotated sentences in ner/.")],
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="Where the taggers go.")],
    seed: Annotated[int, Option(metavar="N", help="The same seed and data give the same taggers.")] = 1,
) -> None:
    """Train the person, place and organization taggers."""
    from webon.training.taggers.fitting import train_taggers as train

    train(data, output, seed, tell)


def _parallel_lines(reference: Path, outputs: Sequence[Path], encoding: str | None) -> dict[Path, list[str]]:
    """The lines of each file, as many as the reference has."""
    from webon.files.decoding import read_lines

    texts = {path: list(read_lines(path, encoding)) for path in dict.fromkeys([reference, *outputs])}
    wanted = len(texts[reference])
    for path, lines in texts.items():
        # Editors add and drop empty lines at the end of a file.
        while len(lines) > wanted and not lines[-1].strip():
            lines.pop()
        if len(lines) < wanted and not "".join(texts[reference][len(lines) :]).strip():
            lines += [""] * (wanted - len(lines))
        if len(lines) != wanted:
            raise WebonError(f"{path} has {len(lines):,} lines, and the reference has {wanted:,}")
    return texts


def _spellings(path: Path, encoding: str | None) -> list[list[str]]:
    from webon.files.decoding import read_lines

    groups = [line.split("\t") for line in read_lines(path, encoding) if line.strip()]
    if lone := next((group for group in groups if len(group) < 2), None):
        raise WebonError(f"{path}: {lone[0]!r} has no other spelling beside it; separate them with tabs")
    return groups


def _check_output(output: Path, inputs: Sequence[Path], *, is_table: bool) -> None:
    from webon.files.atomic import check_writable, would_overwrite

    if output == _PRINT:
        return
    if is_table and output.suffix.lower() not in _TABLE_SUFFIXES:
        raise WebonError(f"cannot tell the format of {output}: end it in {', '.join(_TABLE_SUFFIXES)}")
    if would_overwrite(output, inputs):
        raise WebonError(f"{output} is the input; write to another file")
    check_writable(output)


def _write_table(output: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from webon.files.sheets import SHEET_SUFFIXES, json_line, write_sheet

    if output.suffix.lower() in SHEET_SUFFIXES:
        write_sheet(output, header, rows)
    else:
        _write_lines(output, (json_line(dict(zip(header, row, strict=True))) for row in rows))


def _write_lines(output: Path, lines: Iterable[str]) -> None:
    from webon.files.atomic import atomic_text

    if output == _PRINT:
        for line in lines:
            show(line)
        return
    with atomic_text(output) as stream:
        stream.writelines(f"{line}\n" for line in lines)
