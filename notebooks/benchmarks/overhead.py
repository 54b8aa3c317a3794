"""What a notebook costs beyond its own computing, and the time of a small sweep. Run it while nothing else runs.

A notebook's own computing is the time that its cells take when they run for the second time in one kernel. All else is
overhead: starting papermill and the kernel, importing, loading compiled code, and saving the notebook.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import papermill

from antvrp import sweep

NOTEBOOKS = Path(__file__).parents[1]
# Few iterations, because the time of a long run varies by more than the whole overhead.
CASES = {"sweeps/run.ipynb": {}, "03_savings_list.ipynb": {}, "06_pheromone.ipynb": {"iterations": 2}}
REPEATS = 5


def own_computing(path: Path, parameters: dict[str, int], scratch: Path) -> float:
    notebook = nbformat.read(path, 4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    code.insert(1, "\n".join(f"{name} = {value}" for name, value in parameters.items()))
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in code * 2]
    done = papermill.execute_notebook(notebook, None, cwd=scratch, progress_bar=False)
    return float(sum(cell.metadata.papermill.duration for cell in done.cells[len(code) :]))


def seconds_of(*command: str | Path) -> float:
    started = time.perf_counter()
    subprocess.run([Path(sys.executable).with_name(str(command[0])), *command[1:]], check=True, capture_output=True)
    return time.perf_counter() - started


def in_a_sweep(path: Path, parameters: dict[str, int], out: Path) -> float:
    started = time.perf_counter()
    if sweep.run(path, out, grid=parameters).failures:
        sys.exit(f"{path.name} failed")
    return time.perf_counter() - started


if __name__ == "__main__":
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", ANTVRP_THREADS="1", ANTVRP_PROGRESS="0")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Python's own cache is warm too
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for case, parameters in CASES.items():
            path, rows = NOTEBOOKS / case, []
            for repeat in range(REPEATS + 1):  # the first fills the caches
                own = own_computing(path, parameters, scratch)
                swept = in_a_sweep(path, parameters, scratch / f"{path.stem}-{repeat}")
                alone = seconds_of("papermill", path, scratch / "out.ipynb", "-y", json.dumps(parameters))
                rows.append((own, swept - own, alone - own))
            own, swept, alone = map(statistics.median, zip(*rows[1:], strict=True))
            print(f"{case}: {own:.1f} s of its own; {swept:.1f} s more in a sweep, {alone:.1f} s more with papermill")
        del os.environ["ANTVRP_THREADS"]
        grid = ("-p", "rho=0.5,0.7,0.9", "--seeds", "4")
        seconds = seconds_of("antvrp", "sweep", "06_pheromone", *grid, "--out", scratch / "rho")
        print(f"a sweep of chapter 6 with 12 runs: {seconds:.0f} s")
