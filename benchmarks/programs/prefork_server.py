"""Loads its data, forks three workers that share a Unix socket, and sends them requests."""

import json
import os
import socket
import zlib
from pathlib import Path

WORKERS = 3
REQUESTS_EACH = 4
ADDRESS = "server.socket"

rows = json.loads(Path("rows.json").read_text())
pages = [json.dumps(rows[at : at + 20]).encode() for at in range(0, len(rows), 2)]
pages = pages[::3]


def serve(listener: socket.socket) -> None:
    cache: list[bytes] = []
    for _ in range(REQUESTS_EACH):
        with listener.accept()[0] as client:
            body = b"".join(pages)
            cache += [page * 2 for page in pages[:1000]]
            client.sendall(b"%d" % zlib.crc32(body))


Path(ADDRESS).unlink(missing_ok=True)
with socket.socket(socket.AF_UNIX) as listener:
    listener.bind(ADDRESS)
    listener.listen()
    for _ in range(WORKERS):
        if os.fork() == 0:
            serve(listener)
            os._exit(0)
    for _ in range(WORKERS * REQUESTS_EACH):
        with socket.socket(socket.AF_UNIX) as server:
            server.connect(ADDRESS)
            server.recv(100)
    for _ in range(WORKERS):
        os.wait()
