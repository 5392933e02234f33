"""The commands, flags and exit statuses of release 1.0.0. These lists may grow, and never shrink."""

import json
import re

import pytest

LOOK_UP = (
    "--backend --web --offline --no-search --refresh --record --max-queries --min-confidence --region "
    "--method --model --dictionary --config"
)
RELEASED = {
    "": "--version",
    "lookup": f"--json --top --explain --to {LOOK_UP}",
    "eval": f"--json {LOOK_UP}",
    "mine": "-o --output --column --sheet --encoding --header --no-header --max-age --jobs --scheduler "
    f"--discover -q --quiet {LOOK_UP}",
    "index build": "",
    "train": "-o --output --terms --register --pages --seed --jobs",
    "dict add": "--note --dictionary",
    "dict approve": "--note --dictionary",
    "dict reject": "--dictionary",
    "dict remove": "--rejections --dictionary",
    "dict list": "--origin --limit --json --dictionary",
    "dict import": "--chinese-column --english-column --sheet --encoding --replace --approve-all "
    "--min-probability --type --dictionary",
    "dict export": "--review --below --generated --origin --min-confidence --reverse --dictionary",
    "backends": "--json --config",
    "cache stats": "--json --config",
    "cache clear": "",
    "pairs": "-o --output --mentions --replace --max-cost --encoding --taggers --model",
    "translate": "-o --output --engine --engine-model --timeout --glossary --types --known-only --json "
    f"--encoding --taggers {LOOK_UP}",
    "score": "-r --reference --variants --ter --no-ter --json --encoding --taggers",
    "train-taggers": "-o --output --seed",
}


@pytest.mark.parametrize("command", RELEASED)
def test_help_has_every_released_flag(run, command):
    offered = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", run(*command.split(), "--help"))
    assert set(RELEASED[command].split()) <= set(offered)


@pytest.mark.parametrize("arguments", [("lookup", "no Chinese"), ("lookup", "云溪大学", "--no-such-flag")])
def test_status_2_is_bad_input_or_usage(webon, arguments):
    result = webon(*arguments)
    assert (result.returncode, result.stdout, bool(result.stderr)) == (2, "", True)


def test_status_3_comes_with_the_results(webon):
    result = webon("mine", "-", "-o", "-", "--no-search", input="云溪大学\nno Chinese\n竹海大学\n")
    assert result.returncode == 3
    assert [json.loads(line)["origin"] for line in result.stdout.splitlines()] == [
        "generated",
        None,
        "generated",
    ]
