"""Quality floors: each group of model-labelled names must score at least what floors.toml says."""

import csv
import hashlib
import os
import re
import subprocess
import sys
import tomllib
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import pytest

from webon import Answer, Options, Translator

HERE = Path(__file__).parent
DATA = ("names.tsv", "found.tsv", "pages.jsonl")
FLOORS = tomllib.loads((HERE / "floors.toml").read_text(encoding="utf-8"))
LEGAL_FORM = re.compile(r"( (co|company|corp|corporation|inc|limited|llc|ltd))+$")


def words(english: str) -> list[str]:
    text = "".join(char for char in unicodedata.normalize("NFKD", english) if not unicodedata.combining(char))
    text = text.casefold().replace("&", " and ").replace("centre", "center")
    text = " ".join(re.findall(r"\w+", re.sub("['’]", "", text)))
    return LEGAL_FORM.sub("", text.removeprefix("the ")).split()


def is_match(english: str, accepted: str) -> bool:
    """The "match" of `webon eval`, written out here so that a change to webon cannot move the yardstick."""
    ours, theirs = words(english), words(accepted)
    return "".join(ours) == "".join(theirs) and 3 * len(ours) >= 2 * len(theirs)


@dataclass
class Result:
    accepted: list[str]
    answer: Answer

    def is_right(self, top: int = 1) -> bool:
        offered = [self.answer, *self.answer.alternatives][:top]
        return any(is_match(one.english, accepted) for one in offered for accepted in self.accepted)

    @property
    def is_found(self) -> bool:
        return self.answer.origin == "found"

    def __str__(self) -> str:
        answer, wanted = self.answer, self.accepted[0] if self.accepted else "nothing found"
        return f"  {answer.name}: {answer.english} [{answer.origin}]; wanted {wanted}"


def rows(file: str) -> list[dict[str, str]]:
    with (HERE / file).open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


def look_up(translator: Translator, file: str, group: str) -> list[Result]:
    return [
        Result(row["en"].split(" | ") if row["en"] else [], translator.lookup(row["zh"], top=5))
        for row in rows(file)
        if row["group"] == group
    ]


def report(heading: str, results: list[Result]) -> str:
    return "\n".join([heading, *map(str, results)])


def shortfall(measure: str, floor: int, results: list[Result], missed: list[Result]) -> list[str]:
    score = len(results) - len(missed)
    heading = f"{measure} is {score} of {len(results)}, under the floor of {floor}. Missed:"
    return [report(heading, missed)] if score < floor else []


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """What `home` does for one test, for the fixtures below: they are set up before it."""
    folder = tmp_path_factory.mktemp("quality")
    with pytest.MonkeyPatch.context() as patch:
        for variable in [name for name in os.environ if name.startswith("WEBON_")]:
            patch.delenv(variable)
        patch.setenv("WEBON_HOME", str(folder / "home"))
        yield folder


@pytest.fixture(scope="module")
def generator(folder):
    with Translator(Options(no_search=True)) as translator:
        yield translator


@pytest.fixture(scope="module")
def finder(folder):
    index = folder / "index"
    command = [sys.executable, "-m", "webon", "index", "build", str(index), str(HERE / "pages.jsonl")]
    subprocess.run(command, cwd=HERE.parents[1], check=True, timeout=240)
    with Translator(Options(backends=[f"local:{index}"])) as translator:
        yield translator


@pytest.mark.parametrize("group", FLOORS["generated"])
def test_generated_names_keep_their_floor(generator, group):
    floors, results = FLOORS["generated"][group], look_up(generator, "names.tsv", group)
    missed = {
        measure: [result for result in results if not result.is_right(top)]
        for measure, top in (("match", 1), ("top5", 5))
    }
    match, top5 = (len(results) - len(names) for names in missed.values())
    print(f"\n{group} = {{ match = {match}, top5 = {top5} }}  # of {len(results)}")
    problems = [text for name in missed for text in shortfall(name, floors[name], results, missed[name])]
    if problems:
        pytest.fail("\n".join(problems), pytrace=False)


@pytest.mark.parametrize("group", FLOORS["found"])
def test_found_names_keep_their_floor(finder, group):
    floors, results = FLOORS["found"][group], look_up(finder, "found.tsv", group)
    assert [result.answer.warnings for result in results if result.answer.search_failed] == []
    findable = [result for result in results if result.accepted]
    missed = [result for result in findable if not (result.is_found and result.is_right())]
    wrong = [result for result in results if result.is_found and not result.is_right()]
    print(
        f"\n{group} = {{ right = {len(findable) - len(missed)}, wrong = {len(wrong)} }}  # of {len(results)}"
    )
    problems = shortfall("right", floors["right"], findable, missed)
    if len(wrong) > floors["wrong"]:
        problems.append(report(f"wrong is {len(wrong)}, over the ceiling of {floors['wrong']}:", wrong))
    if problems:
        pytest.fail("\n".join(problems), pytrace=False)


@pytest.mark.parametrize(("file", "table"), [("names.tsv", "generated"), ("found.tsv", "found")])
def test_every_group_has_a_floor_and_no_name_counts_twice(file, table):
    assert {row["group"] for row in rows(file)} == set(FLOORS[table])
    names = [row["zh"] for row in rows(file)]
    assert [name for name in names if names.count(name) > 1] == []


def test_the_floors_were_set_on_this_data():
    # Read as text, so that a checkout with other line endings has the same hash.
    text = "\0".join((HERE / file).read_text(encoding="utf-8") for file in DATA)
    digest = hashlib.sha256(text.encode()).hexdigest()[:16]
    assert digest == FLOORS["data"], f'the data changed: review floors.toml, then set data = "{digest}" there'
