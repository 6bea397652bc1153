"""Loads beside their baselines. Each case yields (what, figure, target, how it came about)."""
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import data
from rig import Archive, Rig, psql, timed

Figure = tuple[str, float, str, str]

ROWS = 200_000
TABLES = ("documents", "document_receivers", "document_tags")


def ratio(what: str, own: float, other: float, target: str) -> Figure:
    return what, own / other, target, f"{own:.3f} s / {other:.3f} s"


def catalogue(rig: Rig, rows: int = ROWS) -> Path:
    return data.write(rig.folder / f"letters-{rows}.csv", data.BY_ID, data.letters(rows))


def first_load(rig: Rig, file: Path, rows: int = ROWS) -> tuple[Archive, float]:
    archive = Archive(rig, *data.register(rig.folder))
    return archive, archive.run("import", file, created=rows)


def copy_back(archive: Archive, role: str) -> float:
    """COPY of the finished rows; the role "replica" skips the foreign keys."""
    psql(archive.admin, *(f"\\copy {table} to '{archive.folder / table}'" for table in TABLES),
         "set client_min_messages = error", "truncate documents cascade")
    return archive.time_sql(f"set session_replication_role = {role}", "begin",
                            *(f"\\copy {table} from '{archive.folder / table}'" for table in TABLES), "commit")


def against_copy(rig: Rig) -> Iterator[Figure]:
    file = catalogue(rig)
    empty, first = first_load(rig, file)
    yield ratio("first load / COPY without foreign keys", first, copy_back(empty, "replica"), "1.5")
    used, _ = first_load(rig, data.write(rig.folder / "old.csv", data.BY_ID, data.letters(50_000, "A")), 50_000)
    live = used.run("import", file, created=ROWS)
    yield ratio("live load / COPY with foreign keys", live, copy_back(empty, "origin"), "1.4")
    edited = data.write(rig.folder / "edited.csv", data.BY_ID, data.letters(ROWS, edited=True))
    yield ratio("1% changed / live load", used.run("import", edited, updated=ROWS // 100), live, "0.2")
    yield "peak MiB, 200,000 rows", max(empty.peak_mib, used.peak_mib), "64", ""


def against_peers(rig: Rig) -> Iterator[Figure]:
    file = catalogue(rig)
    _, own = first_load(rig, file)
    script = Archive(rig, *data.register(rig.folder)).time_sql(
        "begin", f"create temp table s ({', '.join(name + ' text' for name in data.BY_ID)})",
        f"\\copy s from '{file}' csv header", (Path(__file__).parent / "by_hand.sql").read_text(), "commit")
    yield ratio("first load / hand-written script", own, script, "0.33")
    if shutil.which("pgloader"):
        flat = Archive(rig)
        psql(flat.owner, f"create table flat ({', '.join(name + ' text' for name in data.BY_ID)})")
        target = f"postgresql://owner@unix:{rig.folder}/postgres:5432/{flat.name}?flat"
        seconds = timed(lambda: subprocess.run(
            ["pgloader", "--type", "csv", "--with", "skip header = 1", "--with", "fields terminated by ','",
             "--encoding", "utf-8", file, target], check=True, capture_output=True, timeout=120))
        assert psql(flat.owner, "select count(*) from flat") == str(ROWS)
        yield ratio("first load / pgloader into one flat table", own, seconds, "1")


def as_workbook(rig: Rig) -> Iterator[Figure]:
    workbook = data.write_workbook(rig.folder / "letters.xlsx", data.BY_ID, data.letters(ROWS))
    yield ratio("XLSX / CSV", first_load(rig, workbook)[1], first_load(rig, catalogue(rig))[1], "2")


def as_free_text(rig: Rig) -> Iterator[Figure]:
    many = 50_000
    register = data.register(rig.folder, many, many)
    by_id = data.write(rig.folder / "ids.csv", data.BY_ID, data.letters(ROWS, persons=many, tags=many))
    by_name = data.write(rig.folder / "names.csv", data.BY_NAME,
                         data.letters(ROWS, person="Ida Lang{}", tag="t{}", persons=many, tags=many))
    for what in ("known", "new"):
        known = register if what == "known" else []
        own, other = (Archive(rig, *known).run("import", file, created=ROWS) for file in (by_name, by_id))
        yield ratio(f"50,000 {what} names and tags, free text / ids", own, other, "1.5")


def at_ten_times(rig: Rig) -> Iterator[Figure]:
    _, small = first_load(rig, catalogue(rig))
    large, seconds = first_load(rig, catalogue(rig, 10 * ROWS), 10 * ROWS)
    yield ratio("time a row, 2,000,000 / 200,000 rows", seconds / 10, small, "1.3")
    yield "peak MiB, 2,000,000 rows", large.peak_mib, "64", ""
    empty = Archive(rig, *data.register(rig.folder))
    patch = data.write(rig.folder / "patch.csv", data.BY_ID, data.letters(10, edited=True))
    for archive in (large, empty):
        archive.run("import", data.scans(rig.folder / "waiting", 3, 1000, "W"), created=3)
    claim = data.write(rig.folder / "claim.csv", ["index"], [["W"]])
    for what, file in (("10-row patch", patch), ("one scan", data.scans(rig.folder / "one", 1, 400_000)),
                       ("a row that claims waiting scans", claim)):
        yield ratio(f"{what}, 2,000,000 documents / none", large.run("import", file), empty.run("import", file), "2")


def scans(rig: Rig) -> Iterator[Figure]:
    folder = data.scans(rig.folder / "scans", 5000, 400_000)
    archive = Archive(rig)
    subprocess.run("sync", check=True)
    own = archive.run("import", folder, created=5000)
    plain = timed(lambda: subprocess.run(["sh", "-c", 'cp -r "$0" "$1" && sync', folder, archive.folder], check=True))
    shutil.rmtree(archive.folder)
    yield ratio("5,000 scans / cp and sync", own, plain, "1.3")


def rename(rig: Rig) -> Iterator[Figure]:
    def seconds_for(blocks: int) -> float:
        rows = ([f"B-{n // 10:07}", str(n % 10 + 1), "Gestern kam @Ida Lang0 zu uns.", "p0"] for n in range(blocks))
        file = data.write(rig.folder / "blocks.csv", ["index", "block", "text", "mention_person_ids"], rows)
        archive = Archive(rig, *data.register(rig.folder), catalogue(rig, blocks // 10), file)
        return archive.run("person", "rename", "p0", "--last-name", "Sommer", updated=1)

    once = seconds_for(10_000)
    yield "seconds for a rename in 10,000 blocks", once, "2", ""
    yield ratio("rename, 20,000 / 10,000 blocks", seconds_for(20_000), once, "about 2")
