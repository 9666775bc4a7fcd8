#!/usr/bin/env python3
"""A thread pool that builds one report at a time, and holds the memory of a dozen."""

import random
import resource
import threading
import time
import zlib
from concurrent.futures import ThreadPoolExecutor

THREADS = 12
REQUESTS = 36
ROWS = 2000

database = threading.Lock()
latest_rows: dict[int, bytes] = {}


def serve(request: int) -> int:
    time.sleep(0.02)  # The client sends its query.
    dice = random.Random(request)
    with database:
        rows = [dice.randbytes(dice.randint(1000, 10000)) for _ in range(ROWS)]
        latest_rows[request] = rows[-1]
        checksum = 0
        while rows:
            checksum = zlib.crc32(rows.pop(), checksum)
        return checksum


def main() -> None:
    with ThreadPoolExecutor(THREADS) as pool:
        served = len(list(pool.map(serve, range(REQUESTS))))
    peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{served} requests, peak RSS {peak_mib:.1f} MiB")


if __name__ == "__main__":
    main()
