"""`webon lookup`."""

import json
from dataclasses import replace
from itertools import chain
from typing import Annotated

import typer

from webon.answer import Alternative, Answer, warnings_without
from webon.cli.flags import with_options
from webon.cli.output import EXIT_INCOMPLETE, one_line, show, tell
from webon.errors import WebonError
from webon.options import Options

commands = typer.Typer()

_TOP = 5


@commands.command()
@with_options
def lookup(
    names: Annotated[list[str], typer.Argument(metavar="NAME", help="Names of organizations.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
    top: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Give the answer and N-1 alternatives; by default up to 4."),
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show how the answer came about.")] = False,
    to: Annotated[str, typer.Option(metavar="en|zh", help="The language of the answer.")] = "en",
    *,
    options: Options,
) -> None:
    """Give the English name of each NAME."""
    from webon.names.normalize import check_english_name, check_name

    if to not in ("en", "zh"):
        raise WebonError(f"--to takes en or zh, not {to!r}")
    names = [check_name(name) if to == "en" else check_english_name(name) for name in names]

    from webon.translator import Translator

    answers = []
    with Translator(options) as translator:
        ask = translator.lookup if to == "en" else translator.to_chinese
        for name in chain.from_iterable(translator.groups(names, reverse=to == "zh")):
            answer = ask(name, top=top or _TOP, explain=explain)
            answers.append(answer)
            if as_json:
                show(json.dumps(answer.to_dict(), ensure_ascii=False))
            else:
                _print_for_people(name, answer if top else _without_noise(answer))
        for notice in translator.take_notices():
            tell(notice)
        if translator.queries_made:
            tell(f"remote queries made: {translator.queries_made}")
        if translator.pages_read:
            tell(f"result pages read: {translator.pages_read}")
        stayed_local = not (translator.searches_remotely or options.offline or options.no_search)
    if to == "en" and stayed_local and not as_json and any(one.origin == "generated" for one in answers):
        tell("no name left this machine; pass --web to search public services for the one in use")
    if any(answer.search_failed for answer in answers):
        raise typer.Exit(EXIT_INCOMPLETE)


def _without_noise(answer: Answer) -> Answer:
    from webon.choosing import is_noise

    hidden = [one for one in answer.alternatives if is_noise(one.origin, one.confidence, answer.confidence)]
    return replace(
        answer,
        alternatives=tuple(one for one in answer.alternatives if one not in hidden),
        warnings=tuple(warnings_without(answer.warnings, (one.english for one in hidden))),
    )


def _print_for_people(name: str, answer: Answer) -> None:
    show(_describe(answer))
    for warning in answer.warnings:
        tell(one_line(f"{name}: {warning}"))


def _describe(answer: Answer) -> str:
    lines = [answer.name, f"  {_headline(answer)}"]
    lines += [f"    check {doubt.zh or '-'} = {doubt.en or '-'}: {doubt.why}" for doubt in answer.doubts]
    for evidence in answer.evidence:
        lines += [f"    {evidence.url} ({evidence.backend})", f"      {' '.join(evidence.text.split())}"]
    for other in answer.alternatives:
        lines.append(f"  or {_headline(other)}")
        lines += [f"    {evidence.url} ({evidence.backend})" for evidence in other.evidence[:1]]
    return "\n".join(map(one_line, [*lines, *(f"  | {line}" for line in answer.explanation)]))


def _headline(choice: Answer | Alternative) -> str:
    maker = " by the LLM" if choice.generator == "llm" else ""
    return f"{choice.english}  [{choice.origin}{maker}, {choice.confidence:.2f}]"
