"""The options that every command has, which say how it speaks."""

from typing import Annotated, Literal, NamedTuple

from gasbill.cli.messages import reporter
from gasbill.cli.options import flag, option
from gasbill.i18n import N_


class GeneralOptions(NamedTuple):
    """The language of messages, their format, and which of them show or stop a command.

    --lang and --messages are only declared here. `main` reads them before Typer runs.
    """

    lang: Annotated[
        str | None,
        option("--lang", "en|ja", N_("Language. Default: GASBILL_LANG, then the locale.")),
    ] = None
    messages: Annotated[
        Literal["text", "json"] | None,
        option("--messages", "text|json", N_("With json, each line on stderr is a JSON object.")),
    ] = None
    quiet: Annotated[bool, flag("--quiet", N_("No notes, reports or progress on stderr."))] = False
    fail_on_warning: Annotated[
        bool, flag("--fail-on-warning", N_("Stop, and write nothing, if there is any warning."))
    ] = False

    def apply(self) -> None:
        """Tell the reporter. A flag may stand before the command's name as well as after it."""
        reporter.is_quiet |= self.quiet
        reporter.fails_on_warning |= self.fail_on_warning
