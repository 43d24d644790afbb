"""How the terminal spells an input, as its option, and an action, as its command."""

import shlex
from collections.abc import Iterator

import click

from dutypoint.messages import Action, Input, Reference


def in_the_terminal(reference: Reference) -> str:
    if isinstance(reference, Action):
        path = next(
            path for path, item in commands() if vars(item).get("method") == reference.method
        )
        return f"'{shlex.join([*path, *map(str, reference.arguments)])}'"
    if not isinstance(reference, Input):
        return str(reference)
    flag = option_of(reference.name) or "--" + reference.name.replace("_", "-")
    if reference.value is None or reference.value is True:
        return flag
    if reference.value is False:
        return flag.replace("--", "--no-")
    return f"{flag} {shlex.quote(str(reference.value))}"


def option_of(name: str) -> str | None:
    """The option that gives this input in the group of commands that is running."""
    context = click.get_current_context().find_root()
    root = context.command
    assert isinstance(root, click.Group)
    group = root.get_command(context, context.invoked_subcommand or "")
    for command in filter(None, [root, group, *getattr(group, "commands", {}).values()]):
        for parameter in command.params:
            if isinstance(parameter, click.Option) and parameter.name == name:
                return parameter.opts[0]
    return None


def commands(
    command: click.Command | None = None, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], click.Command]]:
    """Every command under `command`, or under the root, with the words that lead to it."""
    command = command or click.get_current_context().find_root().command
    if not isinstance(command, click.Group):
        yield path, command
        return
    context = click.Context(command)
    for name in command.list_commands(context):
        yield from commands(command.get_command(context, name), (*path, name))
