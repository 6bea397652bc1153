"""A throwaway server, and archives on it that a role without privileges owns."""
import itertools
import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path


def timed(work: Callable[[], object]) -> float:
    start = time.monotonic()
    work()
    return time.monotonic() - start


def psql(conninfo: str, *commands: str) -> str:
    arguments = [word for command in commands for word in ("-c", command)]
    return subprocess.check_output(["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", conninfo, *arguments], text=True).strip()


class Rig:
    """The server is the program's own private one, with durability on and a larger cache."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.numbers = itertools.count()
        self.control("init")
        psql(self.conninfo("archive", "archivist"), "create role owner login",
             "alter system set shared_buffers = '1GB'", "alter system set max_wal_size = '8GB'")
        self.control("db", "stop")
        self.control("init")

    def control(self, *words: str) -> None:
        subprocess.run([self.program, *words, "--archive", self.folder], check=True, stdout=subprocess.DEVNULL)

    def conninfo(self, database: str, user: str) -> str:
        return f"host={self.folder}/postgres dbname={database} user={user}"


class Archive:
    def __init__(self, rig: Rig, *files: Path) -> None:
        self.rig = rig
        self.name = f"archive{next(rig.numbers)}"
        self.folder = rig.folder / self.name
        psql(rig.conninfo("archive", "archivist"), f"create database {self.name} owner owner")
        self.owner = rig.conninfo(self.name, "owner")
        self.admin = rig.conninfo(self.name, "archivist")
        self.command = [str(rig.program), "--archive", str(self.folder), "--database", self.owner, "--json"]
        self.peak_mib = 0.0
        self.run("init")
        for file in files:
            self.run("import", file)

    def run(self, *words: str | Path, **expected: int) -> float:
        """The seconds that a command takes, which must report the expected counts."""
        psql(self.admin, "checkpoint")
        # A child of this script would start out with the script's own peak, which GNU time's does not.
        peak = self.rig.folder / "peak"
        start = time.monotonic()
        output = subprocess.check_output(["time", "-f", "%M", "-o", peak, *self.command, *words])
        seconds = time.monotonic() - start
        results = [json.loads(line) for line in output.splitlines()]
        assert all(sum(r[key] for r in results) == n for key, n in expected.items()), results
        self.peak_mib = max(self.peak_mib, int(peak.read_text()) / 1024)
        return seconds

    def time_sql(self, *commands: str) -> float:
        psql(self.admin, "checkpoint")
        return timed(lambda: psql(self.admin, *commands))
