"""The `gasbill` program."""

import gc
import sys


def run() -> None:
    # Start-up and a batch allocate many objects and almost no cycles, so collect seldom.
    gc.set_threshold(200_000)
    from gasbill.cli.app import main

    status = main(sys.argv[1:])
    gc.freeze()  # spares the last collection, which would walk every imported module
    sys.exit(status)


if __name__ == "__main__":
    run()
