"""What keeps other sites out: any page that the user has open can send requests to a loopback port."""

from flask import Response, abort, request

OWN_HEADER = "X-Webon"  # a form cannot send it, and a script only from our own origin
_LOOPBACK_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def refuse_strangers() -> None:
    port = request.environ["SERVER_PORT"]
    hosts = [f"{name}:{port}" for name in _LOOPBACK_NAMES]
    if port == "80":  # which browsers leave out
        hosts += _LOOPBACK_NAMES
    # Another name that resolves to loopback would make another site our origin.
    if (host := request.headers.get("Host", "").lower()) not in hosts:
        abort(403, f"this server answers only as http://{hosts[0]}")
    if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "requests from other sites are refused")
    # Even a look-up can send a name away, or spend a query.
    is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    if is_foreign and request.path.startswith("/api/"):
        abort(403, "requests from other sites are refused")
    if request.method not in ("GET", "HEAD") and OWN_HEADER not in request.headers:
        abort(403, "changes are taken only from webon's own page")


def with_safe_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
