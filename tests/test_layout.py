import ast
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "webon"
# Each part imports only from the rows above its own.
LAYERS = [
    "version errors collector",
    "answer options paths backend_names names",
    "config files",
    "model",
    "net",
    "dictionary",
    "search",
    "generate",
    "extract",
    "choosing",
    "inquiry",
    "consulting",
    "translator",
    "text evaluation",
    "training",
    "mining",
    "serve",
    "cli",
    "__init__ __main__",
]
LEVEL = {name: level for level, layer in enumerate(LAYERS) for name in layer.split()}
CONNECTING = ("socket", "ssl", "requests", "urllib3", "urllib.request", "http.client")


def imports(source, package):
    """Every dotted name that the source imports: plainly, relatively, in a function, or through a string."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
            first = node.args[0].values[0] if isinstance(node.args[0], ast.JoinedStr) else node.args[0]
            # A name that is only known at run time could be anything, so it counts as the top of the tree.
            yield resolve_name(first.value, package) if isinstance(first, ast.Constant) else "webon"


def part_of(dotted):
    name = f"{dotted}.".split(".")[1]
    return name if name in LEVEL else "__init__"


def all_imports():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        for dotted in imports(path.read_text(encoding="utf-8"), ".".join(parts[:-1])):
            yield "/".join(parts), parts[1], dotted


def our_imports():
    for file, own, dotted in all_imports():
        if dotted.split(".")[0] == "webon" and part_of(dotted) != own:
            yield file, own, part_of(dotted)


@pytest.mark.parametrize(
    ("source", "part"),
    [
        ("import webon.cli.app as app", "cli"),
        ("from webon import cli", "cli"),
        ("from webon import Translator", "__init__"),
        ("import webon", "__init__"),
        ("from ..cli import app", "cli"),
        ("from .. import cli", "cli"),
        ("def late():\n    from webon.cli.app import app", "cli"),
        ("importlib.import_module('webon.cli')", "cli"),
        ("import_module(f'webon.cli.{name}')", "cli"),
        ("__import__(name)", "__init__"),
    ],
)
def test_every_form_of_import_is_seen(source, part):
    assert list(map(part_of, imports(source, "webon.names"))) == [part]


def test_imports_point_one_way():
    assert [(file, other) for file, own, other in our_imports() if LEVEL[other] >= LEVEL[own]] == []


def test_search_knows_no_model():
    assert [file for file, own, other in our_imports() if (own, other) == ("search", "model")] == []


def test_only_net_imports_what_opens_a_connection():
    starts = tuple(f"{name}." for name in CONNECTING)
    assert {own for _, own, dotted in all_imports() if f"{dotted}.".startswith(starts)} == {"net"}


def test_jieba_has_one_loader():
    files = {file for file, _, dotted in all_imports() if dotted.split(".")[0] == "jieba"}
    assert files == {"webon/names/segmenter"}


def test_a_class_name_has_one_meaning():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py"))
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
