"""The option --ask: putting the questions at the terminal, with Rich's prompts."""

import sys
from collections.abc import Callable
from typing import TypeVar

from rich.prompt import Prompt
from rich.text import Text

from gasbill.cli import console
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.office.interview.dialogue import Dialogue, stopped
from gasbill.output import terminal
from gasbill.output.elements import Element, Heading

T = TypeVar("T")


class TerminalDialogue(Dialogue):
    """Asks on stderr, so that stdout has only the command's result."""

    def show(self, *elements: Element) -> None:
        if isinstance(elements[0], Heading):
            print(file=sys.stderr)
        console.draw(elements, stderr=True)

    def enter(self, question: str, parse: Callable[[str], T], default: str | None = None) -> T:
        while True:
            try:
                return parse(self._typed(question, default))
            except EOFError:
                print(file=sys.stderr)
                raise stopped(_("Answer them at a terminal, or leave out {@ask}.")) from None
            except UnicodeDecodeError:
                raise stopped(_("The terminal's encoding does not fit what was typed.")) from None
            except GasbillError as error:
                console.say(str(error))

    def _typed(self, question: str, default: str | None) -> str:
        screen = terminal.console_on(sys.stderr, console.columns(sys.stderr))
        prompt = Prompt(Text(question, "bold"), console=screen)
        typed = prompt() if default is None else prompt(default=default)
        if not sys.stdin.isatty():  # no terminal has echoed the end of the line
            print(file=sys.stderr)
        return typed
