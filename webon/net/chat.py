"""A client for OpenAI's chat API, which Ollama, vLLM, DeepSeek and others offer too."""

from typing import Any, NamedTuple

from webon.net.endpoints import endpoint
from webon.net.failures import RefusedError, ServiceError
from webon.net.http import Http, Reply

# Some servers and models refuse either. There is no token limit, since reasoning needs room.
_FOR_JSON = {"response_format": {"type": "json_object"}, "temperature": 0}


class Completion(NamedTuple):
    """The model's text without its reasoning. `cut_by` is the finish reason of one that was stopped."""

    text: str
    cut_by: str = ""


class _NotUnderstoodError(ServiceError):
    """The server may have refused one of the optional fields."""


class ChatClient:
    def __init__(self, http: Http, base: str, model: str, key: str | None) -> None:
        self._http, self._model = http, model
        self._url = endpoint(base, "/chat/completions", "/v1")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._has_json_mode = True

    def complete(self, instruction: str, message: str, *, as_json: bool = False) -> Completion:
        """`as_json` asks for the server's JSON mode, if it has one."""
        messages = [{"role": "system", "content": instruction}, {"role": "user", "content": message}]
        body = {"model": self._model, "messages": messages}
        if as_json and self._has_json_mode:
            try:
                return self._send({**body, **_FOR_JSON})
            except _NotUnderstoodError:
                completion = self._send(body)
                self._has_json_mode = False  # only now is it known that the fields were at fault
                return completion
        return self._send(body)

    def close(self) -> None:
        self._http.close()

    def _send(self, body: dict[str, Any]) -> Completion:
        reply = self._http.send_json(self._url, body=body, headers=self._headers, check=_check)
        content, reason = _dig(reply, "message", "content"), _dig(reply, "finish_reason")
        cut_by = reason if reason in ("length", "content_filter") else ""
        if not (isinstance(content, str) or cut_by):
            raise ServiceError("the reply holds no translation")
        text = content if isinstance(content, str) else ""
        return Completion(text.rpartition("</think>")[2].partition("<think>")[0], cut_by)


def check_api_error(reply: Reply) -> None:
    if "insufficient_quota" in (reply.field("error", "code"), reply.field("error", "type")):
        raise RefusedError(f"the quota is spent ({reply.summary})")
    if reply.status == 404:
        raise RefusedError(f"the address or the model is wrong ({reply.summary})")
    if reply.status == 200 and reply.field("error"):
        raise ServiceError(reply.summary)


def _check(reply: Reply) -> None:
    check_api_error(reply)
    names_a_field = reply.status >= 500 and any(field in reply.detail for field in _FOR_JSON)
    if reply.status in (400, 422, 501) or names_a_field:
        raise _NotUnderstoodError(reply.summary)


def _dig(reply: Any, *path: str) -> Any:
    try:
        value = reply["choices"][0]
        for step in path:
            value = value[step]
    except (LookupError, TypeError):
        return None
    return value
