"""Aligned pairs as the generators see names: phrases in source order, and their order in the target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from webon.generate.lattice import frame_of
from webon.generate.reverse import english_frame
from webon.model.phrases import Frame, Kind, Phrase
from webon.names.anatomy import dissect, inner_keyword_ends
from webon.names.english import exact_key
from webon.training.align.leftovers import free_runs
from webon.training.corpus import AlignedSpan, Example


@dataclass
class Sample:
    key: str
    frame: Frame
    phrases: list[Phrase]  # in source order
    order: list[tuple[str, Phrase]]  # glue and phrase in target order; empty unless all the target is aligned
    source_is_covered: bool = True


def forward_samples(examples: Sequence[Example]) -> list[Sample]:
    """A nested name has its parent as one phrase, and the parent is a sample too, but only once."""
    distinct: dict[tuple[str, str], Example] = {}
    for whole in examples:
        for example in _unnested(whole):
            distinct.setdefault((example.key, exact_key(example.whole_english)), example)
    samples = []
    for example in distinct.values():
        linked = [(link, example.phrase(link)) for link in example.links]
        spoken = sorted((item for item in linked if item[1].target), key=lambda item: item[0].first)
        order = [(_glue_before(link, example), phrase) for link, phrase in spoken]
        chinese_gaps, english_gaps = free_runs(example)
        frame = frame_of(example.anatomy, any(link.kind == Kind.PARENT for link in example.links))
        frame.skips.update(chinese_gaps)
        phrases = [phrase for _, phrase in linked]
        samples.append(Sample(example.key, frame, phrases, [] if english_gaps else order, not chinese_gaps))
    return samples


def _glue_before(link: AlignedSpan, example: Example) -> str:
    """A unit is never run straight into its parent, though some journals print it so."""
    follows_unit = link.kind == Kind.PARENT and link.first > 0
    return example.glues[link.first] or ("," if follows_unit else "")


def _unnested(example: Example) -> Iterator[Example]:
    for end in reversed(inner_keyword_ends(example.key)):
        inner = [link for link in example.links if link.end <= end]
        spoken = [link for link in inner if link.last]
        outer = example.links[len(inner) :]
        if not spoken or inner[-1].end != end or inner[-1].kind != Kind.KEYWORD:
            continue
        first, last = min(link.first for link in spoken), max(link.last for link in spoken)
        if any(first < link.last <= last for link in outer) or not any(link.last for link in outer):
            continue
        name = example.anatomy.stem[:end]
        shifted = [
            replace(link, first=link.first - first, last=link.last - first) if link.last else link
            for link in inner
        ]
        glues = ["", *example.glues[first + 1 : last]]
        parent = Example(
            name, "", dissect(name), example.key[:end], example.words[first:last], glues, shifted
        )
        if parent.is_complete:
            yield replace(example, links=[AlignedSpan(0, end, first, last, Kind.PARENT), *outer])
            yield from _unnested(parent)
            return
    yield example


def reverse_samples(examples: Sequence[Example]) -> list[Sample]:
    """The wholly aligned pairs, from English to Chinese. An untranslated 省 or 与 becomes glue."""
    samples = []
    for example in examples:
        if example.is_complete:
            words = [word.lower() for word in example.words]
            order: list[tuple[str, Phrase]] = []
            glue = ""
            for link in example.links:
                chinese = example.key[link.start : link.end]
                if link.last:
                    source = " ".join(words[link.first : link.last])
                    order.append(
                        (glue if order else "", Phrase(link.first, link.last, source, chinese, link.kind))
                    )
                glue = "" if link.last else chinese
            phrases = sorted((phrase for _, phrase in order), key=lambda phrase: phrase.start)
            frame = english_frame(example.glues, bool(example.anatomy.legal_form))
            samples.append(Sample(" ".join(words), frame, phrases, order))
    return samples
