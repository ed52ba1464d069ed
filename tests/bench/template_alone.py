"""The invoices' yardstick: the same template, rendered from values that are already at hand.

It prints the seconds that rendering took, without its own start-up.
"""

import sys
import time

from gasbill.cli.app import main
from gasbill.output.documents import HtmlTemplate

if __name__ == "__main__":
    seconds, render = [], HtmlTemplate.render

    def timed(*arguments):
        start = time.perf_counter()
        page = render(*arguments)
        seconds.append(time.perf_counter() - start)
        return page

    HtmlTemplate.render = timed
    status = main(sys.argv[1:])
    print(sum(seconds))
    sys.exit(status)
