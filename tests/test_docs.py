"""The manual's offline examples run as written, and nothing in the command goes undocumented."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import webon
from webon.cli.app import build_app
from webon.cli.overview import COMMANDS

REMOTE = "--web|--llm|--engine|--backend (?!local:|recorded:|cedict)"
ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_console_examples(page, tmp_path):
    shutil.copytree(ROOT / "cache", tmp_path / "cache")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        assert not re.search(REMOTE, command), "an example that is run must not reach a real service"
        result = subprocess.run(
            ["bash", "-c", command],
            cwd=tmp_path,
            env={**os.environ, "PATH": path, "PYTHONUNBUFFERED": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=True,
        )
        assert result.stdout == expected, command


def test_python_example(capsys):
    code, expected = blocks("python.md", "python")[0], blocks("python.md", "text")[0]
    exec(code, {})
    assert capsys.readouterr().out == expected


def commands(command, path):
    children = getattr(command, "commands", {})
    if not children:
        yield path, command
    for name, child in children.items():
        yield from commands(child, f"{path} {name}")


def test_every_command_and_flag_has_help_and_docs():
    manual, missing = "\n".join(PAGES.values()), []
    for path, command in commands(typer.main.get_command(build_app()), "webon"):
        missing += [path] * (path not in PAGES["commands.md"] or not command.help)
        for parameter in command.params:
            spellings = [
                name for name in (*parameter.opts, *parameter.secondary_opts) if name.startswith("-")
            ]
            if spellings and not (
                parameter.help and any(re.search(rf"{name}(?![\w-])", manual) for name in spellings)
            ):
                missing.append(f"{path} {spellings[0]}")
    assert missing == []


def test_the_overview_lists_every_command_under_its_module():
    assert set(typer.main.get_command(build_app()).commands) == set(COMMANDS)
    assert all(name in typer.main.get_command(build_app(name)).commands for name in COMMANDS)


def test_the_public_api_is_documented():
    assert [name for name in webon.__all__ if f"`{name}" not in PAGES["python.md"]] == []


def test_links_lead_somewhere():
    targets = {
        (ROOT if page == "README.md" else ROOT / "docs") / link
        for page, text in PAGES.items()
        for link in re.findall(r"\]\((?!http)([^)#]+)", text)
    }
    assert [target for target in targets if not target.exists()] == []
