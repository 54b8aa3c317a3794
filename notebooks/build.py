"""Execute the chapters again, in place: ``python notebooks/build.py run [NUMBER...]``."""

import os
import shutil
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from antvrp.sweep.kernel import private_transport

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CHAPTERS = sorted(HERE.glob("[0-9][0-9]_*.ipynb"))


def run(path: Path) -> None:
    """Execute a chapter in place. It writes its figures to figures/, and keeps no trace of the machine or the hour."""
    os.environ.update(ANTVRP_PROGRESS="0", ANTVRP_FIGURES=str(ROOT / "figures"))
    if path.name.startswith("11"):  # it must not find its own earlier sweep
        shutil.rmtree(HERE / "out" / "experiment", ignore_errors=True)
    notebook, started = nbformat.read(path, 4), time.perf_counter()
    with private_transport() as config:
        options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
        NotebookClient(notebook, config=config, **options).execute(cwd=HERE)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.perf_counter() - started:.0f} s, {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["run", *names]:
            for chapter in CHAPTERS:
                if not names or chapter.name.startswith(tuple(names)):
                    run(chapter)
        case _:
            sys.exit(__doc__)
