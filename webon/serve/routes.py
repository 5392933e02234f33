"""The routes. Only `GET /api/lookup` is public; the others serve the page and may change."""

import io
import logging
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

from flask import Flask, Response, abort, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from webon.dictionary.entries import ANSWER_ORIGINS, ORIGINS, entries
from webon.dictionary.exporting import ExportOptions, export
from webon.errors import UnclearInputError, WebonError
from webon.files.json_records import valid_text
from webon.files.limits import MEGABYTE
from webon.mining.names import plain_list
from webon.mining.output import check_size, write_output
from webon.serve import guards, transfers
from webon.serve.desk import Desk
from webon.serve.lists import Lists, NoSuchListError, State
from webon.serve.review import PAGE_SIZE, Review
from webon.serve.runner import Runner

_LIST_FORMATS = ("xlsx", "csv", "tsv", "jsonl")
_GLOSSARY_FORMATS = ("tsv", "tmx", "tbx", "xlsx", "csv")
_MOST_REFUSED_SHOWN = 200
_LIST = "/api/lists/<int(max=999999999):number>"

Json = dict[str, Any]


def create_app(desk: Desk, runner: Runner) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = transfers.UPLOAD_LIMIT_MB * MEGABYTE
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.before_request(guards.refuse_strangers)
    app.after_request(guards.with_safe_headers)
    app.register_error_handler(Exception, _explained)
    app.add_url_rule("/", "home", lambda: app.send_static_file("index.html"))
    _name_routes(app, desk)
    _list_routes(app, desk, runner)
    _dictionary_routes(app, desk)
    return app


def _name_routes(app: Flask, desk: Desk) -> None:
    @app.get("/api/lookup")
    def lookup() -> Json:
        # Flask would quietly keep the escapes of bytes that are not UTF-8.
        query = parse_qs(request.query_string.decode(errors="surrogateescape"), errors="surrogateescape")
        name = query.get("name", [""])[0]
        return desk.ask(lambda translator: translator.lookup(name)).to_dict()

    @app.get("/api/status")
    def status() -> Json:
        limits = {"upload_mb": transfers.UPLOAD_LIMIT_MB, "most_typed": PAGE_SIZE}
        return {"destinations": desk.destinations, "notices": desk.notices, **limits}

    @app.post("/api/cards")
    def cards() -> Json:
        names = _names(PAGE_SIZE)
        if request.args.get("fresh"):
            desk.look_up(names)
        with desk.stores() as stores:
            return {"cards": list(map(Review(desk, stores).card, names))}

    @app.post("/api/decisions")
    def decide() -> Json:
        with desk.stores() as stores:
            return Review(desk, stores).decide(_text("name"), _text("action"), _text("english"))


def _list_routes(app: Flask, desk: Desk, runner: Runner) -> None:
    @app.get("/api/lists")
    def index() -> Json:
        with desk.stores() as (_, lists, _):
            return {"lists": [_summary(lists, number) for number in reversed(lists.numbers())]}

    @app.post("/api/lists")
    def upload() -> Json:
        title = transfers.title_of(request.args.get("filename", ""))
        choices = {flag: request.args.get(flag) or None for flag in ("column", "sheet", "encoding")}
        with desk.stores() as (_, lists, _):
            if request.is_json:
                number = lists.add(title, plain_list(title, _names(None)), desk.signature)
            else:
                with transfers.uploaded_names(request.stream, title, **choices) as names:
                    number = lists.add(title, names, desk.signature)
            runner.wake()
            return _summary(lists, number)

    @app.get(_LIST)
    def summary(number: int) -> Json:
        with desk.stores() as (_, lists, _):
            return _summary(lists, number)

    @app.get(f"{_LIST}/page")
    def page(number: int) -> Json:
        offset = request.args.get("offset", type=int)
        with desk.stores() as stores:
            stores.lists.record(number)  # raises if there is no such list
            return Review(desk, stores).page(number, offset and max(0, offset))

    @app.get(f"{_LIST}/refused")
    def refused(number: int) -> Json:
        with desk.stores() as (_, lists, _):
            rows = islice(lists.rows(number, refused_only=True), _MOST_REFUSED_SHOWN)
            return {"rows": [{**row._asdict(), "values": None} for row in rows]}

    @app.post(f"{_LIST}/<any(stop, resume, delete):action>")
    def change(number: int, action: str) -> Json:
        with desk.stores() as (_, lists, _):
            lists.record(number)  # raises if there is no such list
            if action == "resume":
                lists.set_state(number, State.RUNNING, desk.signature)
                runner.wake()
            else:
                lists.set_state(number, State.STOPPED, desk.signature)
                runner.stop(number)
            if action != "delete":
                return _summary(lists, number)
            lists.delete(number)
            return {}

    @app.get(f"{_LIST}/download")
    def download(number: int) -> Response:
        with desk.stores() as stores:
            record, rows = stores.lists.record(number), stores.lists.counts(number)["rows"]
            headings, column, titles = (record["shape"][part] for part in ("headings", "column", "titles"))

            def write(path: Path) -> None:
                check_size(path, rows + len(titles), len(headings))
                write_output(path, headings, column, Review(desk, stores).results(number), titles)

            return _attachment(f"{Path(record['title']).stem}-en", _LIST_FORMATS, write)


def _dictionary_routes(app: Flask, desk: Desk) -> None:
    @app.get("/api/dictionary")
    def search() -> Json:
        offset = min(max(0, request.args.get("offset", 0, type=int)), 10**9)
        origins = [origin for origin in ORIGINS if origin in request.args.getlist("origin")] or ANSWER_ORIGINS
        with desk.stores() as stores:
            matching = entries(stores.dictionary, request.args.get("text", ""), origins)
            found, review = list(islice(matching, offset, offset + PAGE_SIZE + 1)), Review(desk, stores)
            cards = [review.card(entry.name, entry.to_dict()) for entry in found[:PAGE_SIZE]]
        return {"cards": cards, "offset": offset, "size": PAGE_SIZE, "has_more": len(found) > PAGE_SIZE}

    @app.get("/api/glossary")
    def glossary() -> Response:
        origins = ("dictionary", "found") if request.args.get("found") else ("dictionary",)
        with desk.stores() as (dictionary, _, _):
            options = ExportOptions(origins=origins)
            return _attachment(
                "glossary",
                _GLOSSARY_FORMATS,
                lambda path: export(dictionary, path, options, desk.notices.append),
            )


def _summary(lists: Lists, number: int) -> Json:
    record = lists.record(number)
    return {
        **{key: record[key] for key in ("id", "title", "state", "messages", "created")},
        **lists.counts(number),
    }


def _attachment(stem: str, formats: tuple[str, ...], write: Callable[[Path], object]) -> Response:
    if (chosen := request.args.get("format", formats[0])) not in formats:
        raise WebonError(f"the format must be one of {', '.join(formats)}")
    content = io.BytesIO(transfers.written(f".{chosen}", write))
    return send_file(
        content, "application/octet-stream", as_attachment=True, download_name=f"{stem}.{chosen}"
    )


def _field(name: str) -> Any:
    body = request.get_json()
    return body.get(name) if isinstance(body, dict) else None


def _text(name: str) -> str:
    value = _field(name) or ""
    return valid_text(value) if isinstance(value, str) else abort(400, f"{name} must be text")


def _names(most: int | None) -> list[str]:
    names = _field("names")
    if not (isinstance(names, list) and names and all(isinstance(name, str) for name in names)):
        abort(400, "names must be a list of text")
    if most and len(names) > most:
        abort(400, f"at most {most} names are looked up at once; make a list of more")
    return [valid_text(name).strip() for name in names]


def _explained(error: Exception) -> ResponseReturnValue:
    if isinstance(error, UnclearInputError):
        return {"error": str(error), "flag": error.flag, "choices": list(error.choices.items())}, 400
    if isinstance(error, WebonError):
        return {"error": str(error)}, 404 if isinstance(error, NoSuchListError) else 400
    if isinstance(error, RequestEntityTooLarge):
        return {
            "error": f"the file is over the limit of {transfers.UPLOAD_LIMIT_MB} MB; use `webon mine`"
        }, 413
    if isinstance(error, HTTPException):
        return {"error": error.description}, error.code or 400
    # Only the kind, since the text could hold a name or a key.
    cause = error.strerror if isinstance(error, OSError) else type(error).__name__
    logging.getLogger(__name__).error("a request to %s failed: %s", request.endpoint, cause)
    return {"error": f"webon failed on this request ({cause})"}, 500
