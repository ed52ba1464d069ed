"""The paths of the files that were dropped on run.cmd.

Explorer quotes a path only if it has a plain space. cmd then ends the command at the & of
`A&B.xlsx`, and run.cmd gets only `A`. So run.cmd also passes on cmd's own command line.
"""

import os
import re

_SETTING = "GASBILL_DROPPED"
_EXPLORERS_LINE = re.compile(r'.*?/c ""[^"]+" (.*)"', re.IGNORECASE)
_PATH = re.compile(r'"([^"]*)"|([^ "]+)')


def whole_paths(paths: list[str]) -> list[str]:
    """Return the paths that were given, restoring whatever cmd cut off them at an &."""
    line = _EXPLORERS_LINE.fullmatch(os.environ.get(_SETTING, ""))
    dropped = [quoted or bare for quoted, bare in _PATH.findall(line[1])] if line else []
    was_cut = "\n".join(dropped).startswith("\n".join(paths) + "&")
    return dropped if was_cut and all(map(os.path.exists, dropped)) else paths
