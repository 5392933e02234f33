import pytest

from webon.answer import Alternative, Answer, Evidence
from webon.dictionary.mined import MinedAnswers
from webon.dictionary.store import Dictionary


@pytest.fixture
def dictionary():
    with Dictionary(None) as opened:
        yield opened


@pytest.fixture
def mined(dictionary):
    """Store an answer as a mining run would."""

    def store(name, english, origin="found", confidence=0.95, *, signature="usual", failed=False, rival=None):
        def evidence(text):
            return (Evidence("https://example.org/?a=1&b=2", f"{name} <{text}>", "local"),)

        rivals = (Alternative(rival, "found", 0.02, evidence(rival)),) if rival else ()
        answer = Answer(name, english, origin, confidence, evidence(english) * (origin == "found"), rivals)
        return MinedAnswers(dictionary, signature).put(name, answer.to_dict(), "", failed)

    return store
