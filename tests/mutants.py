"""`make mutants`: put small faults into the engine and the batch's pricing, and list those missed.

mutmut does the work, in a copy of the project under build/, with the settings in pyproject.toml.
Arguments pick mutants by name, such as 'gasbill.engine.meter.*'.
"""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
COPY = ROOT / "build/mutation"
MUTMUT = Path(sys.executable).with_name("mutmut")


def without_decorator_syntax(source):
    """Rewrite `@exact` as `f = exact(f)`, because mutmut leaves a decorated function alone."""
    lines = source.splitlines(keepends=True)
    for node in reversed(ast.parse(source).body):
        if isinstance(node, ast.FunctionDef) and len(node.decorator_list) == 1:
            decorator = node.decorator_list[0]
            lines.insert(node.end_lineno, f"{node.name} = {ast.unparse(decorator)}({node.name})\n")
            del lines[decorator.lineno - 1]
    return "".join(lines)


def main(*names):
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in "gasbill", "tariffs", "tests":
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", COPY)
    for path in COPY.glob("gasbill/engine/*.py"):
        path.write_text(without_decorator_syntax(path.read_text("utf-8")), "utf-8")
    for arguments in ["run", *names], ["results"]:
        subprocess.run([MUTMUT, *arguments], cwd=COPY, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
