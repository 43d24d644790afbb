"""`dutypoint serve`."""

import os
import socket

import click

from dutypoint.errors import InputError

_WRITING = {
    "open": "Catalogues can be changed from this machine.",
    "token": "Changing a catalogue needs the token.",
    "none": "It is read-only.",
}


@click.command("serve")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    metavar="ADDRESS",
    help="Where to listen. 0.0.0.0 serves the network.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="PORT",
    help="The port. 0 picks a free one.",
)
@click.option("--read-only", is_flag=True, help="Refuse every change.")
@click.option(
    "--token",
    envvar="DUTYPOINT_TOKEN",
    metavar="TOKEN",
    help="Allow changes to those who give it. Default: DUTYPOINT_TOKEN.",
)
@click.option(
    "--allow-host",
    "allowed_hosts",
    metavar="NAME",
    multiple=True,
    help="A name that others reach the service by. Repeat it.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    default=1,
    show_default=True,
    metavar="N",
    help="How many processes answer.",
)
def command(
    host: str,
    port: int,
    read_only: bool,
    token: str | None,
    allowed_hosts: tuple[str, ...],
    workers: int,
) -> None:
    """Serve the web pages and the HTTP API, until Ctrl+C.

    Beyond this machine it is read-only, unless it has a token.

    \b
      dutypoint serve
      dutypoint serve --host 0.0.0.0 --allow-host pumps.example.org --workers 4
    """
    import uvicorn

    from dutypoint.api.catalogue import open_catalogue
    from dutypoint.web.settings import SHORTEST_TOKEN, Settings, is_loopback

    if token is not None and (len(token) < SHORTEST_TOKEN or not token.isascii() or " " in token):
        raise InputError(
            f"is easy to guess or hard to send. Use {SHORTEST_TOKEN} or more ASCII letters and "
            "digits.",
            "token",
        )
    db = click.get_current_context().find_root().params["db"]
    settings = Settings(
        db=db, host=host, read_only=read_only, token=token, allowed_hosts=allowed_hosts
    )
    # Once, here: a database that cannot be used is then an error of this command, not of a worker.
    open_catalogue(db).close()
    port = _free_port(host, port)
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
        workers=workers,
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
