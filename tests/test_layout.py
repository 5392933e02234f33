import ast
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "webon"
LAYERS = [
    "version errors",
    "answer options paths names",
    "files",
    "generate",
    "search dictionary config",
    "extract",
    "choosing",
    "translator",
    "text evaluation",
    "mining training",
    "cli",
    "__init__ __main__",
]
LEVEL = {name: level for level, layer in enumerate(LAYERS) for name in layer.split()}


def test_imports_point_one_way():
    upward = []
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("webon."):
                other = node.module.split(".")[1]
                # The configuration names backends, and backends read it.
                if other != own and {own, other} != {"search", "config"} and LEVEL[other] >= LEVEL[own]:
                    upward.append(f"{path.relative_to(PACKAGE)} imports {node.module}")
    assert upward == []
