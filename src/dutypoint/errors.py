"""The errors that dutypoint raises on purpose, each with its exit code."""


class DutypointError(Exception):
    """Something the user can put right.

    `place` is the argument ("flow") or the spot in a file ("pumps.csv, line 7"). The command
    line shows an argument as its option, and the service as its field.
    """

    exit_code = 2

    def __init__(self, message: str, place: str | None = None) -> None:
        super().__init__(f"{place}: " + message if place else message)
        self.message = message
        self.place = place


class InputError(DutypointError, ValueError):
    """A value or a file's content is wrong; the message names the value and the remedy."""


class NotFoundError(InputError):
    """No catalogue item goes by that name."""


class StorageError(DutypointError):
    """The database or a file could not be opened, read or written."""

    exit_code = 3


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: in quotes, printable and short."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: limit + 1])
    return f"'{text[:limit]}...'" if len(text) > limit else f"'{text}'"
