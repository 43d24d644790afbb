"""`dutypoint serve`."""

import os
import socket
from typing import Any

import click

from dutypoint.cli.options import parameter
from dutypoint.errors import InputError
from dutypoint.inputs.groups import Inputs
from dutypoint.inputs.kinds import Count, Flag, Text, Texts, count, flag, several, text

_WRITING = {
    "open": "Catalogues can be changed from this machine.",
    "token": "Changing a catalogue needs the token.",
    "none": "It is read-only.",
}


class Serving(Inputs):
    host: Text[str] = text("Where to listen", "0.0.0.0 serves the network", default="127.0.0.1")
    port: Count[int] = count("Port", 0, 65535, "0 picks a free one", default=8000)
    read_only: Flag[bool] = flag("Refuse every change")
    token: Text[str | None] = text("Token that allows changes", otherwise="DUTYPOINT_TOKEN")
    allowed_hosts: Texts[str] = several(
        text("A name that others reach the service by", option="allow-host"), 1000
    )
    workers: Count[int] = count("How many processes answer", 1, 64, default=1)


@click.command("serve", params=list(map(parameter, Serving.declared.values())))
def command(**options: Any) -> None:
    """Serve the web pages and the HTTP API, until Ctrl+C.

    Beyond this machine it is read-only, unless it has a token.

    \b
      dutypoint serve
      dutypoint serve --host 0.0.0.0 --allow-host pumps.example.org --workers 4
    """
    import uvicorn

    from dutypoint.api.catalogue import open_catalogue
    from dutypoint.web.settings import SHORTEST_TOKEN, Settings, is_loopback

    given = Serving(**options)
    host, token = given.host, given.token
    token = (os.environ.get("DUTYPOINT_TOKEN") or None) if token is None else token
    if token is not None and (len(token) < SHORTEST_TOKEN or not token.isascii() or " " in token):
        raise InputError(
            f"is easy to guess or hard to send. Use {SHORTEST_TOKEN} or more ASCII letters and "
            "digits.",
            "token",
        )
    db = click.get_current_context().find_root().params["db"]
    names = tuple(given.allowed_hosts)
    settings = Settings(
        db=db, host=host, read_only=given.read_only, token=token, allowed_hosts=names
    )
    # Once, here: a database that cannot be used is then an error of this command, not of a worker.
    open_catalogue(db).close()
    port = _free_port(host, given.port)
    settings.hand_to_workers()
    everywhere = host in ("0.0.0.0", "::")
    name = socket.gethostname() if everywhere else f"[{host}]" if ":" in host else host
    click.echo(f"Serving on http://{name}:{port}/ (API: /docs). {_WRITING[settings.write_access]}")
    if settings.token and not is_loopback(host):
        click.echo("The token travels unencrypted: outside a trusted network, put HTTPS in front.")
    uvicorn.run(
        "dutypoint.web.app:worker_app",
        factory=True,
        host=host,
        port=port,
        workers=given.workers,
        log_level="warning",
        server_header=False,
    )


def _free_port(host: str, port: int) -> int:
    """Tried first, as uvicorn would only log the failure."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except (OSError, TypeError, UnicodeError) as error:
        number = getattr(error, "errno", None)
        why = os.strerror(number) if number and number > 0 else "no such address"
        raise InputError(
            f"cannot listen on {host}, port {port} ({why}). Choose another --port or --host."
        ) from error
