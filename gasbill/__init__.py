"""Japanese gas bills, exact to the yen.

>>> import gasbill
>>> gasbill.bill(29, month="2025-02").total
6392

The names in `__all__` are the public API. Every submodule is private.
"""

from typing import TYPE_CHECKING

__version__ = "1.3.0"
__all__ = [
    "Adjustment",
    "Bill",
    "Caveat",
    "GasbillError",
    "Line",
    "RateRow",
    "RateTable",
    "adjust",
    "bill",
    "bills",
    "rates",
]

if TYPE_CHECKING:
    from gasbill.api import Adjustment, Bill, Line, RateRow, RateTable, adjust, bill, bills, rates
    from gasbill.errors import GasbillError
    from gasbill.model.caveat import Caveat
else:
    # Imported on first use, so that the command line does not pay for the API at start-up.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'gasbill' has no attribute {name!r}")
        from gasbill import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
