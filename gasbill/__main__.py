"""The `gasbill` program."""

import gc
import signal
import sys


def run() -> None:
    """Run the command line, and exit with its status."""
    # For speed: a batch keeps many objects and makes almost no cycles, so collect seldom.
    gc.set_threshold(1_000_000)
    # Leave by an exception, so that temporary files are removed on the way out.
    for name in "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK":
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, lambda number, _frame: sys.exit(128 + number))
    # The import comes only now, so that Ctrl-C during it ends quietly.
    from gasbill.cli.app import main

    status = main(sys.argv[1:])
    # For speed: spare the exit a last search for cycles among a batch's many objects.
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    run()
