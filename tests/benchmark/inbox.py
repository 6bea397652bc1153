"""The daemon: at rest, for one scan, and over many files."""
import contextlib
import os
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import data
from loads import Figure
from rig import Archive, Rig, psql

SETTLE = 0.5


@contextlib.contextmanager
def watching(archive: Archive) -> Iterator[Path]:
    """Gives the daemon's folder in /proc."""
    with subprocess.Popen([*archive.command, "watch", "--settle", str(SETTLE)],
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as daemon:
        try:
            time.sleep(1)
            yield Path(f"/proc/{daemon.pid}")
        finally:
            daemon.terminate()


def resident_mib(process: Path) -> float:
    return int((process / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def cpu_seconds(process: Path) -> float:
    return sum(int((task / "schedstat").read_text().split()[0]) for task in (process / "task").iterdir()) / 1e9


def await_empty(inbox: Path) -> None:
    while any(inbox.iterdir()):
        time.sleep(0.2)


def at_rest(rig: Rig) -> Iterator[Figure]:
    archive = Archive(rig)
    inbox = archive.folder / "inbox"
    with watching(archive) as process:
        delays = []
        for n in range(9):
            data.scans(inbox, 1, 400_000, f"L{n}")
            written = time.time()
            await_empty(inbox)
            # The report is the first thing written after the commit, so this errs on the late side.
            report = archive.folder / "done" / f"scans-{n + 1}.report.html"
            delays.append(report.stat().st_mtime - written - SETTLE)
        yield "ms from settled to committed and reported", 1000 * statistics.median(delays), "100", ""

        time.sleep(1)
        before = cpu_seconds(process)
        time.sleep(31)
        yield "idle, % of a core", (cpu_seconds(process) - before) / 31 * 100, "0.1", ""
        yield "idle, MiB", resident_mib(process), "16", ""


def over_many_files(rig: Rig) -> Iterator[Figure]:
    archive = Archive(rig)
    inbox = archive.folder / "inbox"
    readings = []
    with watching(archive) as process:
        for n in range(20):
            data.scans(inbox, 5000, 10, f"M{n}")
            await_empty(inbox)
            time.sleep(0.5)
            readings.append((resident_mib(process), len(list((process / "fd").iterdir()))))
    assert psql(archive.owner, "select count(*) from documents") == "100000"
    for column, what in enumerate(("MiB", "descriptors")):
        early, late = readings[1][column], readings[-1][column]
        yield f"{what}, after 100,000 / after 10,000 files", late / early, "flat", f"{late:.1f} / {early:.1f}"
