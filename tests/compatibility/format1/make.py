"""Have a webon command write the stored files: `python make.py OUTPUT COMMAND...`. See README.md."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import material

# The address is part of each cache key, so config.toml has it too. Only this script opens it.
PORT = 18471
ROR_NAMES = [
    {"value": "Cloudbrook University", "lang": "en", "types": ["ror_display"]},
    {"value": "云溪大学", "lang": "zh", "types": ["label"]},
]
ROR_RECORD = {"id": "https://ror.org/0example1", "status": "active", "names": ROR_NAMES}
HIT = {
    "url": "https://example.org/qinglan",
    "title": "公司简介",
    "content": "青岚精密仪器有限公司（Qinglan Precision Instruments Co., Ltd.）成立于2003年。",
}


class Services(BaseHTTPRequestHandler):
    """ROR and SearXNG."""

    def do_GET(self):
        asked = dict(parse_qsl(urlsplit(self.path).query))
        if "query" in asked:
            items = [ROR_RECORD] if asked["query"] == '"云溪大学"' else []
            body = {"items": items, "number_of_results": len(items)}
        else:
            # Only the bare name has a hit: a later model will choose other clue words, and so other keys.
            body = {"results": [HIT] if asked["q"] == '"青岚精密仪器有限公司"' else []}
        self.send_response(400 if "断桥" in str(asked) else 200)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


def webon(*arguments, status=0):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("WEBON_")}
    environment |= {"WEBON_HOME": str(Path("home").absolute()), "no_proxy": "127.0.0.1"}
    done = subprocess.run([*sys.argv[2:], *arguments], env=environment, check=False)
    if done.returncode != status:
        sys.exit(f"{arguments} ended with status {done.returncode}")


def make_model():
    material.write_table(Path("pairs.tsv"), material.pairs())
    material.write_table(Path("terms.tsv"), material.terms())
    material.write_table(Path("register.tsv"), material.register())
    material.write_json_lines(Path("web.jsonl"), material.training_pages())
    sources = ("--terms", "terms.tsv", "--register", "register.tsv", "--pages", "web.jsonl")
    webon("train", "pairs.tsv", "-o", "model", *sources)


def make_taggers():
    for side, language in enumerate(("zh", "en")):
        material.write_json_lines(Path(f"data/ner/{language}-invented.jsonl"), material.sentences(side))
    Path("data/lexicon").mkdir()
    material.write_table(Path("data/lexicon/transliterations.tsv"), material.terms())
    webon("train-taggers", "data", "-o", "taggers")


def make_index():
    material.write_json_lines(Path("pages.jsonl"), material.PAGES)
    webon("index", "build", "index", "pages.jsonl")


def make_cache_and_recordings():
    flags = ("--config", "config.toml", "--record", "recordings")
    webon("lookup", "云溪大学", "竹海大学", "--backend", "ror", *flags)
    webon("lookup", "青岚精密仪器有限公司", "--backend", "searxng", *flags)
    webon("lookup", "断桥大学", "--backend", "ror", *flags, status=3)
    shutil.copytree("home/cache", "cache")


def make_dictionary():
    def mine(names, *flags, status=0):
        Path("names.txt").write_text("\n".join(names), encoding="utf-8")
        webon("mine", "names.txt", "-o", "mined.jsonl", *flags, status=status)

    mine(["松涧海洋研究所", "溪源食品有限公司", "竹海大学"], "--backend", "local:index")
    mine(["松涧海洋研究所"], "--no-search")
    mine(["断桥大学"], "--backend", "recorded:recordings", status=3)
    webon("dict", "approve", "溪源食品有限公司", "--note", "核对过")
    webon("dict", "add", "乐金", "LG", "--note", "a brand")
    webon("dict", "reject", "青岚大学", "Qinglan University")
    material.write_table(
        Path("own.tsv"), [("zh", "en", "note"), ("嵐峰書院", "Misty Peak Academy", "a list")]
    )
    webon("dict", "import", "own.tsv")
    Path("ror.json").write_text(json.dumps([ROR_RECORD]), encoding="utf-8")
    webon("dict", "import", "ror.json")
    webon("dict", "export", "backup.jsonl")
    webon("dict", "export", "review.csv", "--review")
    shutil.copy("home/dictionary.sqlite", ".")


def anonymous(member):
    member.uid = member.gid = member.mtime = 0
    member.uname = member.gname = ""
    return member


def main():
    output = Path(sys.argv[1]).absolute()
    server = HTTPServer(("127.0.0.1", PORT), Services)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(Path(__file__).with_name("config.toml"), scratch)
        os.chdir(scratch)
        for step in (make_model, make_taggers, make_index, make_cache_and_recordings, make_dictionary):
            step()
        shutil.copytree("recordings", output / "recordings")
        for name in ("dictionary.sqlite", "backup.jsonl", "review.csv"):
            shutil.copy(name, output)
        # Packed, so that no checkout changes a line ending under a checksum or drops a hidden file.
        for name in ("model", "taggers", "index", "cache"):
            with tarfile.open(output / f"{name}.tar.xz", "w:xz") as archive:
                archive.add(name, filter=anonymous)


if __name__ == "__main__":
    main()
