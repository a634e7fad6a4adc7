"""One function over many seeds, in this process or in several."""

from concurrent.futures import ProcessPoolExecutor


def over_seeds(function, seeds, jobs, chunk=1):
    """The results in order. A worker that dies ends the run with an error, not with a hang."""
    if jobs == 1:
        yield from map(function, seeds)
        return
    pool = ProcessPoolExecutor(jobs)
    try:
        yield from pool.map(function, seeds, chunksize=chunk)
    finally:
        pool.shutdown(cancel_futures=True)
