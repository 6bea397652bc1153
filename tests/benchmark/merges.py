"""All but a catalogue's first load, beside plain SQL that does the same writes."""
from collections.abc import Iterator, Sequence

import data
from loads import Figure, ratio
from rig import Archive, Rig, psql, timed

ROWS = 50_000


def plain(archive: Archive, *commands: str, first: Sequence[str] = ()) -> float:
    """The seconds that the commands take in a copy of the archive's database, which `first` prepares."""
    rig = archive.rig
    server, copy = rig.conninfo("archive", "archivist"), rig.conninfo("plain", "archivist")
    psql(server, f"create database plain template {archive.name}")
    psql(copy, "set client_min_messages = error", *first, "vacuum analyze", "checkpoint")
    seconds = timed(lambda: psql(copy, "begin", *commands, "commit"))
    psql(server, "drop database plain")
    return seconds


def plain_copy(archive: Archive, *tables: str) -> float:
    """COPY of the rows that the tables now hold, with every key checked."""
    return plain(archive, *(f"\\copy {table} from '{archive.folder / table}'" for table in tables),
                 first=[*(f"\\copy {table} to '{archive.folder / table}'" for table in tables),
                        f"truncate {tables[0]} cascade"])


def measure(rig: Rig, rows: int) -> Iterator[Figure]:
    archive = Archive(rig)

    def run(*words: str, **expected: int) -> float:
        psql(archive.admin, "vacuum analyze")
        return archive.run(*words, **expected)

    def last_import() -> str:
        return psql(archive.admin, "select max(id) from accession.imports")

    tags, persons = map(str, data.register(rig.folder, rows, rows))
    yield ratio(f"{rows:,} persons / COPY", run("import", persons, created=rows), plain_copy(archive, "persons"), "2.5")
    yield ratio(f"{rows:,} tags / COPY", run("import", tags, created=rows), plain_copy(archive, "tags"), "2.5")

    run("import", str(data.write(rig.folder / "letters.csv", data.BY_ID, data.letters(rows))), created=rows)
    load = last_import()
    moved = data.write(rig.folder / "moved.csv", data.BY_ID,
                       ([*row[:4], "Celle", *row[5:]] for row in data.letters(rows)))
    update = plain(archive, f"create temp table s ({', '.join(name + ' text' for name in data.BY_ID)})",
                   f"\\copy s from '{moved}' csv header", "analyze s",
                   'update documents d set place = s.location from s where d.source_ref = s.index collate "C"')
    yield ratio("every letter changed / UPDATE", run("import", str(moved), updated=rows), update, "4")
    yield ratio("undo of that / UPDATE", run("undo", last_import()), update, "3")

    blocks = data.write(rig.folder / "blocks.csv", ["index", "block", "text", "mention_person_ids"],
                        ([f"B-{n:07}", "1", " ".join(data.WORDS * 3), f"p{n % data.PERSONS}"] for n in range(rows)))
    yield ratio("transcriptions / COPY", run("import", str(blocks), created=rows),
                plain_copy(archive, "transcription_blocks", "transcription_block_mentioned_persons"), "2.5")
    run("undo", last_import())

    delete = plain(archive, "delete from documents")
    yield ratio("undo of the load / DELETE", run("undo", load), delete, "2")
    yield "peak MiB", archive.peak_mib, "64", ""


def merges(rig: Rig) -> Iterator[Figure]:
    return measure(rig, ROWS)


def merges_at_ten_times(rig: Rig) -> Iterator[Figure]:
    return measure(rig, 10 * ROWS)
