"""Maintain the course: ``python notebooks/build.py run [NAME...]`` re-executes it, ``site`` exports it as HTML."""

import os
import re
import shutil
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from antvrp.sweep.kernel import private_transport

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CHAPTERS = sorted(HERE.glob("[0-9][0-9]_*.ipynb"))


def run(path: Path) -> None:
    """Execute a chapter in place. It writes its figures to figures/, and keeps no trace of the machine or the hour."""
    os.environ.update(ANTVRP_PROGRESS="0", ANTVRP_FIGURES=str(ROOT / "figures"))
    if path.name.startswith("10"):  # it must not find its own earlier sweep
        shutil.rmtree(HERE / "out" / "experiment", ignore_errors=True)
    notebook = nbformat.read(path, 4)
    with private_transport() as config:
        options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
        NotebookClient(notebook, config=config, **options).execute(cwd=HERE)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)
    print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


def site(folder: Path) -> None:
    """One page for each chapter, with a bar of links."""
    folder.mkdir(parents=True, exist_ok=True)
    links = " · ".join(
        f'<a href="{path.stem}.html">{path.stem.removeprefix("0").replace("_", " ")}</a>' for path in CHAPTERS
    )
    bar = f'<nav style="padding: 1em 2em; font: 14px sans-serif; border-bottom: 1px solid #ccc">{links}</nav>'
    for path in CHAPTERS:
        notebook = nbformat.read(path, 4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = re.sub(r"\]\((\d\d_\w+)\.ipynb", r"](\1.html", cell.source)
        page, _ = HTMLExporter(sanitize_html=False).from_notebook_node(notebook, {"metadata": {"name": path.stem}})
        page = page.replace("<main>", f'<main style="max-width: 1100px; margin: auto">{bar}', 1)
        (folder / f"{path.stem}.html").write_text(page.replace("</main>", f"{bar}</main>", 1), encoding="utf-8")
    shutil.copyfile(folder / f"{CHAPTERS[0].stem}.html", folder / "index.html")
    print(f"open {folder / 'index.html'}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["run", *names]:
            for chapter in CHAPTERS:
                if not names or chapter.name.startswith(tuple(names)):
                    run(chapter)
        case ["site", *folder]:
            site(Path(folder[0] if folder else "site"))
        case _:
            sys.exit(__doc__)
