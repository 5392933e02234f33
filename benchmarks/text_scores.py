"""The WMT21 systems by each metric of `webon score`, and how the metrics agree with people."""

import csv
from pathlib import Path

from sacrebleu.metrics import BLEU, TER
from sacrebleu.metrics.ter import TERScore
from scipy.stats import kendalltau, pearsonr
from text_data import data_folder, percent, print_header, print_row

from webon.files.decoding import read_lines
from webon.text.metrics import Marked, Reference
from webon.text.tagging.tagger import Taggers

METRICS = ("BLEU", "TER", "name-aware BLEU", "NEWA")

Outputs = dict[str, list[Marked]]
Edits = dict[str, dict[int, TERScore]]


def table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(read_lines(path), delimiter="\t"))


def by_system(folder: Path, reference: Reference, outputs: Outputs, edits: Edits) -> None:
    human = {row["system"]: row for row in table(folder / "human-scores.tsv")}
    print_header("system", *METRICS, "human z", "human raw")
    rows = []
    for system, output in outputs.items():
        one, own = reference.score(output, with_ter=False), edits[system].values()
        ter = percent(sum(score.num_edits for score in own), sum(score.ref_length for score in own))
        rows.append((one.bleu, ter, one.name_aware_bleu, one.newa or 0.0))
        print_row(system, (*rows[-1], f"{float(human[system]['da_z']):.3f}", float(human[system]["da_raw"])))
    print(f"\nnames in the reference: {one.names}; {one.signature}")
    print_header("metric", "Pearson with z", "p", "Kendall with z", "Pearson with raw")
    standardized, raw = (
        [float(human[system][column]) for system in outputs] for column in ("da_z", "da_raw")
    )
    for metric, values in zip(METRICS, zip(*rows, strict=True), strict=True):
        others = kendalltau(values, standardized).statistic, pearsonr(values, raw).statistic
        print_row(metric, (*pearsonr(values, standardized), *others), digits=2)


def by_sentence(folder: Path, reference: Reference, outputs: Outputs, edits: Edits) -> None:
    bleu, rows, ratings = BLEU(smooth_method="add-k", effective_order=True), [], []
    for rated in table(folder / "mqm-segments.tsv"):
        index = int(rated["line"]) - 1
        wanted = reference.sentences[index]
        if rated["system"] in outputs and wanted.names:
            output = outputs[rated["system"]][index]
            right, names = reference.count_names([(output.text, wanted)])
            usual = bleu.sentence_score(output.text, [wanted.text]).score, edits[rated["system"]][index].score
            rows.append(
                (*usual, reference.name_aware_bleu([(output, wanted)], 1.0), right.total() / names.total())
            )
            ratings.append(float(rated["mqm"]))
    print(f"\n{len(rows)} rated sentences whose reference has a name")
    print_header("metric", "Pearson with MQM", "Kendall with MQM")
    for metric, values in zip(METRICS, zip(*rows, strict=True), strict=True):
        print_row(
            metric, (pearsonr(values, ratings).statistic, kendalltau(values, ratings).statistic), digits=3
        )


def main() -> None:
    folder, tagger = data_folder(__doc__) / "mt-2021", Taggers().english
    texts = {
        path.stem: [Marked(line, tagger.names(line)) for line in read_lines(path)]
        for path in sorted(folder.glob("*.txt"))
        if path.stem != "source"
    }
    reference = Reference(texts.pop("reference"))
    # TER needs minutes for each system, so it is taken on the third of the lines that MQM raters saw.
    rated = sorted({int(row["line"]) - 1 for row in table(folder / "mqm-segments.tsv")})
    ter = TER()
    edits = {
        system: {at: ter.sentence_score(output[at].text, [reference.sentences[at].text]) for at in rated}
        for system, output in texts.items()
    }
    by_system(folder, reference, texts, edits)
    by_sentence(folder, reference, texts, edits)


if __name__ == "__main__":
    main()
