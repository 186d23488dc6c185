"""Serves the pages on the loopback address, until it is stopped."""

import logging
import secrets
from collections.abc import Callable

from waitress.server import create_server

from grader import UsageError
from grader.classroom.review.guard import guarded
from grader.classroom.review.open_folder import OpenFolder
from grader.classroom.review.pages import MAX_FORM_BYTES, application


def serve(folder: OpenFolder, port: int, announce: Callable[[str], None]) -> None:
    token = secrets.token_urlsafe(24)
    # It warns whenever a request has to wait for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            guarded(application(folder), token),
            host="127.0.0.1",
            port=port,
            max_request_body_size=MAX_FORM_BYTES,
        )
    except OSError as error:
        raise UsageError(f"cannot listen on port {port}: {error.strerror}") from None
    try:
        announce(f"http://127.0.0.1:{server.effective_port}/{token}/")  # type: ignore[union-attr]
        server.run()
    finally:
        server.close()
