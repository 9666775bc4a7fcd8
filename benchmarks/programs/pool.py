"""Jobs of uneven size on a pool of threads, each of which gets an arena of its own."""

import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Semaphore

TEXT = Path("short-text").read_bytes()
AT_ONCE = Semaphore(2)


def job(number: int) -> int:
    with AT_ONCE:
        parts = [TEXT[at : at + 20_000] for at in range(0, len(TEXT), 4000 + number % 5 * 1000)]
        return len(zlib.compress(b"".join(parts[:20]), 1))


with ThreadPoolExecutor(8) as pool:
    print(sum(pool.map(job, range(48))))
