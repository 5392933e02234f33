"""Serving the page on loopback."""

import gc
import logging
import sys
from collections.abc import Callable
from contextlib import ExitStack, closing

from waitress import create_server

from webon.errors import WebonError
from webon.files.limits import MEGABYTE
from webon.options import Options
from webon.serve.desk import Desk
from webon.serve.routes import create_app
from webon.serve.runner import Runner
from webon.serve.transfers import UPLOAD_LIMIT_MB
from webon.translator import Translator

_SAMPLE = "杭州市西湖区云溪科技有限公司"
_HOST = "127.0.0.1"
_THREADS = 12  # a look-up holds one for as long as its services take
_SWITCH_SECONDS = 0.0005  # a request waits this long for a busy look-up, at each of its database calls


def serve(options: Options, port: int, ready: Callable[[str, list[str]], None]) -> None:
    """Until Ctrl-C. `ready` gets the page's address, and where names are sent."""
    logging.getLogger("waitress").setLevel(logging.ERROR)
    sys.setswitchinterval(_SWITCH_SECONDS)
    with ExitStack() as stack:
        desk = stack.enter_context(closing(Desk(options)))
        # They stay open, since SQLite tidies its log whenever the last connection closes.
        stores = stack.enter_context(desk.stores())
        with stores.dictionary.writing(), stores.lists.writing():
            pass  # files that cannot be used must fail now, and not at the first decision
        runner = Runner(desk)
        try:
            # Waitress has room for more than the limit, so that the refusal is ours and names it.
            server = create_server(
                create_app(desk, runner),
                host=_HOST,
                port=port,
                threads=_THREADS,
                ident="webon",
                max_request_body_size=4 * UPLOAD_LIMIT_MB * MEGABYTE,
            )
        except OSError as error:
            raise WebonError(
                f"cannot listen on port {port}: {error.strerror}; choose another with --port"
            ) from None
        stack.enter_context(closing(runner)).start()
        _warm_up(options)
        ready(f"http://{_HOST}:{server.effective_port}/", desk.destinations)
        server.run()


def _warm_up(options: Options) -> None:
    """Load the tables now, and spare each later garbage collection a walk through them."""
    with Translator(
        Options(
            no_search=True,
            llm="off",
            model=options.model,
            dictionary=options.dictionary,
            config=options.config,
        )
    ) as translator:
        translator.lookup(_SAMPLE)
    gc.freeze()
