"""Looking for persons who may be one."""
import random
from collections.abc import Iterator
from pathlib import Path

import data
from loads import Figure, ratio
from rig import Archive, Rig

SYLLABLES = [start + vowel + end for start in "bdfgklmnprstwz" for vowel in "aeiou" for end in ("", "n", "r", "l")]
HEADER = ["person_id", "first_name", "last_name", "provisional"]


def people(count: int) -> list[list[str]]:
    """A twentieth have one last name, and one in 200 is a misspelt other."""
    chance = random.Random(7)

    def name(syllables: int) -> str:
        return "".join(chance.choices(SYLLABLES, k=syllables)).title()

    first_names = [name(2) for _ in range(2000)]
    last_names = [name(chance.choice([2, 3, 3])) for _ in range(count // 3)]
    rows: list[list[str]] = []
    for n in range(count):
        first = " ".join(chance.choices(first_names, k=2))
        last = "Lang" if n % 20 == 0 else chance.choice(last_names)
        if n % 200 == 199:
            first, last = rows[-1][1], rows[-1][2] + rows[-1][2][-1]
        rows.append([f"p{n}", first, last, str(n % 2)])
    return rows


def register(rig: Rig, count: int) -> Path:
    """Half are provisional."""
    return data.write(rig.folder / f"people-{count}.csv", HEADER, people(count))


def catalogue(rig: Rig, count: int) -> Path:
    """Each letter names two."""
    names = [f"{first} {last}" for _, first, last, _ in people(count)]
    return data.write(rig.folder / f"named-{count}.csv", ["index", "sender", "receiver"],
                      ([f"B-{n}", names[n], names[n + 1]] for n in range(0, count, 2)))


def doubles(rig: Rig) -> Iterator[Figure]:
    """An import looks for doubles as it loads, and "init" does only that."""
    def measure(file: Path) -> tuple[Archive, float, float]:
        archive = Archive(rig)
        idle = archive.run("init")
        both = archive.run("import", file)
        looking = archive.run("init") - idle
        return archive, looking, both - looking

    small = Archive(rig, register(rig, 200))
    _, half, _ = measure(register(rig, 50_000))
    large, looking, loading = measure(register(rig, 100_000))
    yield ratio("doubles among 100,000 / loading their register", looking, loading, "1")
    yield ratio("doubles among 100,000 / loading their catalogue", *measure(catalogue(rig, 100_000))[1:], "1")
    yield ratio("doubles a person, 100,000 / 50,000", looking / 2, half, "1.3")
    letter = data.write(rig.folder / "letter.csv", ["index", "sender"], [["A-1", "Ida Quellmann"]])
    yield ratio("one new person, 100,000 / 200 persons", large.run("import", letter), small.run("import", letter),
                "1.3")
