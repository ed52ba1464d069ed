"""The invoices' yardstick: the same template, rendered from values that are already at hand.

It prints the seconds that rendering took, without its own start-up.
"""

import sys
import time

from gasbill.cli.app import main
from gasbill.output import documents

if __name__ == "__main__":
    seconds, make_renderer = [], documents.html_renderer

    def timed_renderer(*arguments):
        render = make_renderer(*arguments)

        def timed(values):
            start = time.perf_counter()
            page = render(values)
            seconds.append(time.perf_counter() - start)
            return page

        return timed

    documents.html_renderer = timed_renderer
    status = main(sys.argv[1:])
    print(sum(seconds))
    sys.exit(status)
