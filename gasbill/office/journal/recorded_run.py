"""What a month's record says of the runs that made it: their options, tariffs and other files."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _, mention
from gasbill.inputs.table import INPUTS, typed_request
from gasbill.loading.catalog import Catalog
from gasbill.model.request import Request
from gasbill.office.journal.month_folder import MonthFolder
from gasbill.place import Place

_PLURALS = {"discount": "discounts", "fee": "fees", "price": "prices"}


class RecordedRun(NamedTuple):
    """One of the runs that made a month's invoices."""

    folder: MonthFolder
    record: Mapping[str, Any]

    @property
    def options(self) -> Mapping[str, Any]:
        """Each option that was given, by its name."""
        options: Mapping[str, Any] = self.record.get("options", {})
        return options

    def request(self) -> Request:
        """Return the inputs that the options gave."""
        names = ((_PLURALS.get(name, name.replace("-", "_")), name) for name in self.options)
        given = {each: self.options[name] for each, name in names if each in INPUTS}
        return typed_request(given)._replace(month=self.folder.month)

    def file(self, role: str) -> str | None:
        """Return where the file or folder that an option of this name gave is now, if it had one.

        It is looked for beside the months first, since an office's folders are moved together.
        """
        paths = [each["path"] for each in self.record.get("inputs", ()) if each["role"] == role]
        if not paths:
            return None
        recorded = Path(os.path.commonpath(paths))
        places = [*self._beside_the_months(self.options.get(role)), recorded]
        if found := next((each for each in places if os.path.exists(each)), None):
            return str(found)
        raise GasbillError(
            _(
                "{path} was made with {file}, which is not there now.",
                path=self.folder.path,
                file=recorded,
            ),
            _("Say where it is with {option}.", option=mention(role)),
            place=Place(str(recorded)),
        )

    def calculator(self) -> Calculator:
        """Return a calculator on the tariffs that the run had, as they are today."""
        return Calculator(Catalog.open(self.file("tariffs")))

    def _beside_the_months(self, typed: str | None) -> list[Path]:
        output = Path(self.options.get("output", "months"))
        if typed is None or output.is_absolute() or ".." in output.parts:
            return []
        working_folder = self.folder.path.joinpath(*[".."] * (len(output.parts) + 1))
        return [Path(os.path.normpath(working_folder / typed))]


def recorded_runs(folder: MonthFolder) -> list[RecordedRun]:
    """Return the runs that made a month. A record without a list of them is that of its one run."""
    record = folder.record()
    return [RecordedRun(folder, each) for each in record.get("runs") or [record]]
