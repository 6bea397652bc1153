"""Measure accession beside its baselines, and print the median of each figure with its target."""
import argparse
import statistics
import tempfile
from pathlib import Path

import formats
import inbox
import lists
import loads
import merges
import outputs
import people
from rig import Rig

CASES = {case.__name__: case for case in (
    loads.against_copy, loads.against_peers, loads.as_workbook, loads.as_free_text, loads.at_ten_times,
    merges.merges, merges.merges_at_ten_times, lists.lists, lists.exports, people.doubles, loads.scans,
    loads.rename, formats.gedcom, formats.ead, formats.tei, outputs.site, outputs.backup,
    inbox.at_rest, inbox.over_many_files)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_intermixed_args()

    for name in options.cases:
        with tempfile.TemporaryDirectory(prefix="accession-") as folder:
            rig = Rig(options.program.resolve(), Path(folder))
            try:
                rounds = [list(CASES[name](rig)) for _ in range(options.rounds)]
            finally:
                rig.control("db", "stop")
        for figures in zip(*rounds):
            what, value, target, detail = statistics.median_low(figures)
            print(f"{what:<52}{value:8.2f}   target {target or 'none':<8} {detail}", flush=True)


if __name__ == "__main__":
    main()
