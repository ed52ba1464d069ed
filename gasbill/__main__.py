"""The `gasbill` program."""

import gc
import os
import signal
import sys
from contextlib import suppress


def run() -> None:
    # Start-up and a batch allocate many objects and almost no cycles, so collect seldom.
    gc.set_threshold(200_000)
    # Leave by an exception, so that temporary files are removed on the way out.
    for name in "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK":
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, lambda number, _frame: sys.exit(128 + number))
    from gasbill.cli.app import main

    status = main(sys.argv[1:])
    # For start-up: every file is closed by now, and taking each module apart costs 3% of a run.
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError):  # a write that failed has been reported already
            stream.flush()
    os._exit(status)


if __name__ == "__main__":
    run()
