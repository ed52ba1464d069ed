"""The `gasbill` program."""

import gc
import os
import signal
import sys

from gasbill.cli.quick_yaml import import_yaml


def run() -> None:
    """Run the command line, and exit with its status."""
    # For speed: a batch keeps many objects and makes almost no cycles, so collect seldom.
    gc.set_threshold(1_000_000)
    # Leave by an exception, so that temporary files are removed on the way out.
    for name in "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK":
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, lambda number, _frame: sys.exit(128 + number))
    # The imports come only now, so that Ctrl-C during them ends quietly.
    import_yaml()
    from gasbill.cli.app import main

    status = main(sys.argv[1:])
    # For speed: every file is closed by now, so leave without taking each object apart.
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


if __name__ == "__main__":
    run()
