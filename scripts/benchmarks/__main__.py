"""Measure TreeMorph beside its peers, and print Markdown. The status is 1 if a target is missed."""

import argparse
import sys
import tempfile
from pathlib import Path

from treemorph.core.errors import InputError

from . import figures, markdown, rows
from .bench import Bench
from .machine import describe_machine
from .pairs import generated_pairs, pairs_in
from .parts import all_parts

TIMED = all_parts()
PARTS = (*TIMED, "figures")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    add = parser.add_argument
    choices = {"nargs": "+", "choices": PARTS, "metavar": "PART"}
    add("--only", **choices, default=PARTS, help=f"run only these of: {', '.join(PARTS)}")
    add(
        "--skip",
        **choices,
        default=(),
        help="leave these out; huge, tradeoff, render and figures take longest",
    )
    add("--pairs", type=Path, metavar="FOLDER", help="NAME.source.json and NAME.target.json, at any depth")
    add("--newick", type=Path, metavar="FILE", help="the Newick file to read")
    add("--dot", type=Path, metavar="FILE", help="the DOT file to read")
    add("--trees", type=Path, metavar="FOLDER", help="the tree files to lay out and morph, at any depth")
    add("--changes", type=Path, metavar="FOLDER", help="real changes: INDEX.tsv and pythons-101-trees.t")
    add("--runs", type=int, default=5, metavar="N", help="take the best of up to N short runs (default: 5)")
    add("--limit", type=int, default=900, metavar="SECONDS", help="give up on a measurement (default: 900)")
    arguments = parser.parse_args()
    if min(arguments.runs, arguments.limit) < 1:
        parser.error("--runs and --limit must be 1 or more.")
    for path in (arguments.newick, arguments.dot):
        if path and not path.is_file():
            parser.error(f"{path}: there is no such file.")
    return arguments


def report(bench: Bench, parts: list[str]) -> bool:
    """Print each line as soon as it is measured. Returns whether every target was met."""
    print(describe_machine(), end="\n\n", flush=True)
    all_met = True
    if timed := [part for part in parts if part in TIMED]:
        print(markdown.header(rows.COLUMNS), flush=True)
        for part in timed:
            for row in TIMED[part](bench):
                print(markdown.line(row.cells()), flush=True)
                all_met &= row.met
        print()
    if "figures" in parts:
        print(markdown.header(figures.COLUMNS), flush=True)
        results = []
        for result in figures.compare(bench):
            print(markdown.line(result.cells()), flush=True)
            results.append(result)
        print("\n" + markdown.header(figures.SUMMARY_COLUMNS))
        for cells, met in figures.summarize(results):
            print(markdown.line(cells))
            all_met &= met
    return all_met


def main() -> int:
    arguments = parse_arguments()
    parts = [part for part in PARTS if part in arguments.only and part not in arguments.skip]
    try:
        with tempfile.TemporaryDirectory(prefix="treemorph-benchmark-") as scratch:
            bench = Bench(
                pairs=pairs_in(arguments.pairs) if arguments.pairs else generated_pairs(),
                scratch=Path(scratch),
                newick=arguments.newick,
                dot=arguments.dot,
                trees=arguments.trees,
                changes=arguments.changes,
                runs=arguments.runs,
                limit=arguments.limit,
            )
            return 0 if report(bench, parts) else 1
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
