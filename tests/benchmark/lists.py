"""Lists that are known by their rows, beside those whose shelf marks say it all."""
import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

import data
from loads import ROWS, Figure, ratio
from rig import Archive, Rig, psql

NUMBERED = ["Nr.", *data.BY_ID[1:]]


def numbered(path: Path, rows: Iterable[data.Row]) -> Path:
    return data.write(path, NUMBERED, ([str(n), *row[1:]] for n, row in enumerate(rows, 1)))


def moved(rows: int) -> Iterator[data.Row]:
    return ([*row[:4], "Celle", *row[5:]] for row in data.letters(rows))


def again(archive: Archive, file: Path, **expected: int) -> float:
    psql(archive.admin, "vacuum analyze")
    return archive.run("import", file, **expected)


def renumbering(rig: Rig, rows: int) -> float:
    """The list comes under another name, with a new row at its top."""
    archive = Archive(rig, *data.register(rig.folder), numbered(rig.folder / "list.csv", data.letters(rows)))
    top = ["", "p1", "p2", "1839-01-01", "Emden", "", "found later"]
    return again(archive, numbered(rig.folder / "list final.csv", itertools.chain([top], data.letters(rows))),
                 created=1, updated=rows)


def lists(rig: Rig) -> Iterator[Figure]:
    register = data.register(rig.folder)
    archive = Archive(rig, *register, data.write(rig.folder / "old.csv", data.BY_ID, data.letters(50_000, "A")))
    file = numbered(rig.folder / "list.csv", data.letters(ROWS))
    live = archive.run("import", file, created=ROWS)
    yield ratio("numbered, unchanged / live load", again(archive, file, unchanged=ROWS), live, "0.2")

    changed = again(archive, numbered(file, moved(ROWS)), updated=ROWS)
    renumbered = renumbering(rig, ROWS)
    yield ratio("renamed and renumbered / every row changed", renumbered, changed, "2")
    yield ratio("a row of that / one of a quarter as many", renumbered / 4, renumbering(rig, ROWS // 4), "1.3")

    marked = Archive(rig, *register, data.write(rig.folder / "marked.csv", data.BY_ID, data.letters(ROWS)))
    by_mark = again(marked, data.write(rig.folder / "marked.csv", data.BY_ID, moved(ROWS)), updated=ROWS)
    yield ratio("renamed and renumbered / all changed by shelf mark", renumbered, by_mark, "2")


def exports(rig: Rig) -> Iterator[Figure]:
    rows = ROWS // 4
    archive = Archive(rig, *data.register(rig.folder))
    load = archive.run("import", data.write(rig.folder / "letters.csv", data.BY_ID, data.letters(rows)), created=rows)
    file = rig.folder / "export.csv"
    psql(archive.admin, "vacuum analyze")
    yield ratio(f"export of {rows:,} letters / their load", archive.run("export", "documents", "--out", file), load, "")
    file.write_text(file.read_text().replace("Lüneburg", "Celle", rows // 100))
    yield ratio("that export, 1% edited / their load", again(archive, file, updated=rows // 100), load, "")
