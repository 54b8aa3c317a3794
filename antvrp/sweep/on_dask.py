"""A sweep's jobs on the workers of a Dask scheduler."""

import time
import warnings
from collections.abc import Generator

from antvrp.model import InputError
from antvrp.sweep.worker import Answer, Job, execute

_PATIENCE = 3.0  # seconds without a worker, before the user is told


def answers(todo: list[Job], address: str) -> Generator[tuple[int, Answer], None, None]:
    """Each job's place in ``todo`` and its answer, as they finish. Dask reruns the jobs of a lost worker."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: install the extra, as in pip install ".[dask]"') from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as fault:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {fault}") from None
    with client:
        futures = {client.submit(_execute, job, pure=False): index for index, job in enumerate(todo)}
        finished = distributed.as_completed(futures, loop=client.loop)
        next_look, is_told = time.monotonic() + _PATIENCE, False
        while futures:
            for future in finished.next_batch(block=False):
                index = futures.pop(future)
                try:
                    answer = future.result()
                except Exception as fault:  # whatever went wrong there, the other cells go on
                    answer = Answer(todo[index].notebook, f"{type(fault).__name__}: {fault}", {})
                yield index, answer
            if futures and time.monotonic() > next_look and client.status == "running":
                has_workers = bool(client.nthreads())
                if not (has_workers or is_told):
                    advice = f"the sweep waits for one; start it with: dask worker {address}"
                    warnings.warn(f"the scheduler has no workers, and {advice}", stacklevel=3)
                next_look, is_told = time.monotonic() + _PATIENCE, not has_workers
            time.sleep(0.05)


def _execute(job: Job) -> Answer:
    """On a worker. Dask cannot stop a task that runs, but it marks one whose client has gone, however that ended."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return execute(job, lambda: task.state == "cancelled")
