"""The programs that benchmarks/accuracy records, with their inputs and clients."""

import json
import os
import random
import re
import signal
import socket
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = "/usr/bin/python3"


@dataclass
class Program:
    name: str
    package: str
    work: str
    command: list[str]
    # Drives and stops a daemon, and returns its peak RSS in bytes.
    client: Callable[[Path], int] | None = None
    needs_root: bool = False


def write_inputs(folder: Path) -> None:
    """The same on every run. The daemon, once it has dropped root, writes into 'daemon'."""
    (folder / "daemon").mkdir(parents=True, exist_ok=True)
    folder.chmod(0o755)
    (folder / "daemon").chmod(0o777)
    if (folder / "functions.c").exists():
        return
    pick = random.Random(1)
    words = ["".join(pick.choices("abcdefghijklmnop", k=pick.randint(3, 12))) for _ in range(50_000)]
    lines = [" ".join(pick.choices(words, k=8)) + "\n" for _ in range(400_000)]
    (folder / "text").write_text("".join(lines))
    (folder / "short-text").write_text("".join(lines[:40_000]))
    (folder / "tiny-text").write_text("".join(lines[:10_000]))
    rows = [{"id": n, "tags": pick.choices(words, k=5), "text": lines[n]} for n in range(40_000)]
    (folder / "rows.json").write_text(json.dumps(rows))
    body = "int f{0}(int *a, int n) {{ int s = {0}; while (n--) s = s * a[n] + n; return s; }}\n"
    (folder / "functions.c").write_text("".join(body.format(n) for n in range(120)))


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.02)


def fill_memcached(folder: Path) -> int:
    pid_file, address = folder / "daemon/pid", folder / "daemon/socket"
    wait_until(lambda: pid_file.exists() and pid_file.read_text().endswith("\n"), "memcached")
    pid = int(pid_file.read_text())
    status = Path(f"/proc/{pid}/status")
    try:
        with socket.socket(socket.AF_UNIX) as server:
            server.connect(str(address))
            for key in range(20_000):
                size = 100 + key * 7919 % 6000
                server.sendall(b"set %d 0 0 %d noreply\r\n%b\r\n" % (key, size, b"x" * size))
            server.sendall(b"version\r\n")
            server.recv(100)
        return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) * 1024
    finally:
        os.kill(pid, signal.SIGTERM)
        wait_until(lambda: has_ended(status), "memcached's end")
        pid_file.unlink(missing_ok=True)


def has_ended(status: Path) -> bool:
    try:
        return "VmRSS" not in status.read_text()
    except OSError:
        return True


SQL = """
pragma cache_size = -200000;
create table t as with recursive n(i) as (select 1 union all select i + 1 from n where i < 200000)
  select i, hex(randomblob(60)) as word from n;
create index words on t(word);
select length(group_concat(word)) from t;
"""
PERL = "while (<>) { push @{$lines{$_}}, $. for split } print scalar keys %lines"

PROGRAMS = [
    Program("sort", "coreutils", "26 MiB of text, 2 threads", ["sort", "--parallel=2", "text"]),
    Program("zstd", "zstd", "Level 6, 2 threads", ["zstd", "-6", "-T2", "-c", "text"]),
    Program("xz", "xz-utils", "Level 9, a small file", ["xz", "-9", "-c", "tiny-text"]),
    Program(
        "java", "openjdk-17-jdk-headless", "Compiles and runs one file",
        ["java", "-Xmx256m", "-XX:+UseSerialGC", str(HERE / "Index.java"), "tiny-text"],
    ),
    Program("node", "nodejs", "JSON, buffers and zlib", ["node", str(HERE / "buffers.js")]),
    Program(
        "prefork", "python3", "Python server, its largest of 3 workers",
        [PYTHON, str(HERE / "prefork_server.py")],
    ),
    Program(
        "memcached", "memcached", "Daemon that drops root",
        ["sh", "-c", 'exec memcached -d -u nobody -m 256 -s "$PWD/daemon/socket" -P "$PWD/daemon/pid"'],
        fill_memcached, needs_root=True,
    ),
    Program("python", "python3", "Jobs on a pool of 8 threads", [PYTHON, str(HERE / "pool.py")]),
    Program("sqlite3", "sqlite3", "Fills and indexes a table", ["sqlite3", ":memory:", SQL]),
    Program("perl", "perl", "Builds a word index", ["perl", "-e", PERL, "short-text"]),
    Program("jq", "jq", "Groups 40,000 objects", ["jq", "group_by(.tags[0]) | length", "rows.json"]),
    Program(
        "gcc", "gcc", "cc1 on 120 functions",
        ["gcc", "-O2", "-S", "-o", "functions.s", "functions.c"],
    ),
]
