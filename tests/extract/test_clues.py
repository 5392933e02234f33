from webon.extract.clues import QueryBuilder
from webon.generate.parse import parse
from webon.model.folder import Model


def test_queries_back_off_from_informative_clues_to_the_bare_name():
    model, name = Model.load(), "天津青岚摩托车制造有限公司"
    queries = QueryBuilder(model).queries(name, parse(name, model).words)
    assert [len(query.clues) for query in queries] == [3, 2, 0]
    assert queries[0].clues[0].startswith("Motor")
    assert not any("Qinglan" in clue for clue in queries[0].clues)
