"""`webon train` and `webon eval`."""

import json
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from webon.cli.flags import with_options
from webon.cli.output import Skipped, aligned, show, tell
from webon.errors import InvalidNameError
from webon.options import Options

commands = typer.Typer()


@commands.command()
def train(
    pairs: Annotated[list[Path], Argument(metavar="PAIRS", help="Tables of Chinese and English names.")],
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="The model folder to make.")],
    literal: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Translated names that nobody is known to use; repeatable."),
    ] = None,
    terms: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Other pairs: places, people, titles; repeatable.")
    ] = None,
    register: Annotated[
        Path | None, Option(metavar="FILE", help="Hong Kong company names, unfiltered.")
    ] = None,
    pages: Annotated[
        list[Path] | None, Option(metavar="PATH", help="Pages to train the ranker on; repeatable.")
    ] = None,
    seed: Annotated[int, Option(min=0, metavar="N", help="The same seed gives the same model.")] = 0,
    jobs: Annotated[int, Option(min=1, metavar="N", help="Worker processes.")] = 1,
) -> None:
    """Make a model from name pairs, for `--model DIR`."""
    from webon.training import pipeline

    material = pipeline.Material(pairs, literal or (), terms or (), register, pages or ())
    pipeline.train(material, output, seed=seed, jobs=jobs, report=tell)
    tell(f"wrote the model to {output}")


@commands.command(name="eval")
@with_options
def evaluate(
    gold: Annotated[Path, Argument(metavar="GOLD", help="A table with the columns zh, en and maybe group.")],
    as_json: Annotated[bool, Option("--json", help="Print one JSON object a group.")] = False,
    *,
    options: Options,
) -> None:
    """Score look-ups against accepted names."""
    from webon import evaluation
    from webon.answer import Answer
    from webon.translator import Translator

    skipped = Skipped()
    cases = evaluation.read_gold(gold, skipped)
    answers: list[Answer | None] = []
    with Translator(options) as translator:
        for name in chain.from_iterable(translator.groups(case.name for case in cases)):
            try:
                answers.append(translator.lookup(name))
            except InvalidNameError as error:
                answers.append(None)
                skipped(f"counted as wrong: {error}")
        for notice in translator.take_notices():
            tell(notice)
        resampling = f"bootstrap {evaluation.RESAMPLES}, seed {evaluation.SEED}"
        signature = f"{translator.signature}, data {evaluation.data_signature(cases)}, {resampling}"
    if failed := sum(bool(answer and answer.search_failed) for answer in answers):
        skipped(f"a search failed for {failed} of the names, so the figures understate")
    rows = list(evaluation.scores(cases, answers))
    if as_json:
        show("\n".join(json.dumps({**row, "signature": signature}, ensure_ascii=False) for row in rows))
    else:
        show(f"{_table(rows)}\nsignature: {signature}")
    skipped.exit_if_any()


def _table(rows: list[dict[str, Any]]) -> str:
    def cell(value: Any) -> str:
        if isinstance(value, dict):
            return f"{value['value']:.1f} [{value['low']:.1f}, {value['high']:.1f}]"
        return "-" if value is None else str(value)

    headings = [heading.replace("_", " ") for heading in rows[0]]
    return aligned([headings, *(list(map(cell, row.values())) for row in rows)])
