"""The `gasbill` program."""

import gc
import signal
import sys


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
    gc.freeze()  # spares the last collection, which would walk every imported module
    sys.exit(status)


if __name__ == "__main__":
    run()
