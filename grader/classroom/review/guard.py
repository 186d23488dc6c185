"""Lets a request through only from the instructor's own pages."""

import hmac
from collections.abc import Callable, Iterable
from typing import Any

Application = Callable[[dict[str, Any], Callable[..., Any]], Iterable[bytes]]

_HEADERS = [
    (
        "Content-Security-Policy",
        "default-src 'none'; style-src 'self'; script-src 'self'; form-action 'self'; "
        "frame-ancestors 'none'; base-uri 'none'",
    ),
    # With no referrer at all, a browser would hide the origin of our own forms.
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
]
_REFUSAL = b"Open the whole address that `rdgrade review` printed. It is new on each start.\n"


def guarded(application: Application, token: str) -> Application:
    """The token starts the path. A cookie would go to every other port of this machine too."""

    def serve(request: dict[str, Any], start: Callable[..., Any]) -> Iterable[bytes]:
        def start_with_headers(status: str, headers: list[tuple[str, str]], *rest: Any) -> Any:
            return start(status, [*headers, *_HEADERS], *rest)

        given, slash, path = request.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (hmac.compare_digest(given.encode(), token.encode()) and _is_our_own(request)):
            start_with_headers("403 Forbidden", [("Content-Type", "text/plain")])
            return [_REFUSAL]
        inside = request | {"SCRIPT_NAME": f"/{token}", "PATH_INFO": slash + path}
        return application(inside, start_with_headers)

    return serve


def _is_our_own(request: dict[str, Any]) -> bool:
    host, port = request.get("HTTP_HOST"), request["SERVER_PORT"]
    # Another name for this address is how a website would read the pages.
    if host not in (f"127.0.0.1:{port}", f"localhost:{port}"):
        return False
    is_from_here = request.get("HTTP_SEC_FETCH_SITE", "none") in ("none", "same-origin")
    only_reads = request["REQUEST_METHOD"] in ("GET", "HEAD")
    origin = f"http://{host}"
    return request.get("HTTP_ORIGIN", origin) == origin and (is_from_here or only_reads)
