"""Typer's usage errors in gasbill's words, from their types and fields."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import typer

# Typer exports only BadParameter. Its version is pinned, and a test has each of these.
from typer._click.exceptions import BadOptionUsage, MissingParameter, NoSuchOption
from typer.core import TyperArgument

from gasbill.errors import UsageError, quoted
from gasbill.i18n import _, listing, sentences
from gasbill.text.spelling import nearest


def usage_error(
    error: typer.TyperException, context: Any, raw_values: Callable[[], Mapping[str, object]]
) -> UsageError:
    """Reword one of Typer's errors. `raw_values` gives what was typed, which the error lacks."""
    options = {
        name: parameter
        for parameter in context.command.get_params(context)
        for name in parameter.opts
    }
    if isinstance(error, NoSuchOption):
        return unknown_word(
            _("There is no option {name}.", name=error.option_name),
            error.option_name,
            options,
            context,
        )
    problem = str(error)
    if isinstance(error, BadOptionUsage):
        name = error.option_name
        problem = (
            _("{name} takes no value.", name=name)
            if options[name].is_flag
            else _("{name} needs a value.", name=name)
        )
    elif isinstance(error, typer.BadParameter) and (parameter := error.param):
        name = str(parameter.metavar) if isinstance(parameter, TyperArgument) else parameter.opts[0]
        if isinstance(error, MissingParameter):
            problem = _("{name} is required.", name=name)
        elif choices := getattr(parameter.type, "choices", None):
            given = raw_values().get(parameter.name or "")
            problem = sentences(
                _("{name} cannot be {text}.", name=name, text=quoted(str(given))),
                _("Choose from: {choices}.", choices=listing(choices)),
            )
    return UsageError(problem, see_help(context))


def unknown_word(problem: str, word: str, known: Iterable[str], context: Any) -> UsageError:
    guess = nearest(word, known)
    return UsageError(
        problem, _("Did you mean {guess}?", guess=quoted(guess)) if guess else see_help(context)
    )


def see_help(context: Any) -> str:
    return _("See '{command} --help'.", command=context.command_path)
