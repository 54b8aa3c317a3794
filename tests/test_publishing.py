"""The book and the slides build, hold what they should, and load nothing from a network."""

import re
import subprocess
import sys
from pathlib import Path

from antvrp.course.answer_key import CHAPTERS

ROOT = Path(__file__).parents[1]


def build(script, folder):
    done = subprocess.run([sys.executable, ROOT / "notebooks/publishing" / script, folder], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    pages = {path: path.read_text("utf-8") for path in folder.glob("**/*.html") if "reveal" not in path.parts}
    for path, page in pages.items():
        loaded = re.findall(r'<(?:script|img)[^>]* src="([^"?]+)|<link rel="stylesheet"[^>]* href="([^"?]+)', page)
        addresses = [address for pair in loaded for address in pair if address and not address.startswith("data:")]
        assert [address for address in addresses if not (path.parent / address).is_file()] == []
    return {path.relative_to(folder).with_suffix("").as_posix(): page for path, page in pages.items()}


def test_the_book_has_the_chapters_the_docs_a_reference_and_a_search(tmp_path):
    pages = build("book.py", tmp_path)
    wanted = [f"notebooks/{name}" for name in CHAPTERS] + [f"docs/{path.stem}" for path in ROOT.glob("docs/*.md")]
    assert all(f'href="{name}.html"' in pages["index"] for name in wanted)
    assert 'id="antvrp.solve"' in pages["reference/antvrp"]
    assert "tex-chtml.js" in pages["notebooks/06_pheromone"]
    assert "stigmergi" in (tmp_path / "searchindex.js").read_text("utf-8")


def test_each_chapter_has_a_deck_with_its_exercises_and_without_their_solutions(tmp_path):
    pages = build("slides.py", tmp_path)
    assert set(pages) == {"index", *CHAPTERS}
    for chapter in CHAPTERS:
        assert "<strong>4. " in pages[chapter]
        assert 'src="data:image/png' in pages[chapter]
        assert "Worked solution" not in pages[chapter]
    assert r"\tag{11}" in pages["06_pheromone"]
