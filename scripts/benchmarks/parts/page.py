"""The web page: its size, and its frame rate in Chromium with no GPU, in a window of 1280 × 720."""

import random
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from .. import outside_jobs
from ..bench import Bench
from ..markdown import number
from ..rows import Row

WINDOW = {"width": 1280, "height": 720}
LAYOUTS = (("layered", "balloon"), ("rectangular", "circular"), ("orgchart", "orgchart"))
MOST_BYTES, LEAST_RATE, USABLE_RATE = 1e6, 30, 10
# Presses Play, and counts the pictures that are drawn until the film has ended. It has no holds.
PLAY = """async () => {
  const context = document.getElementById("picture").getContext("2d");
  const [put, times] = [context.putImageData, []];
  context.putImageData = (...given) => (times.push(performance.now()), put.apply(context, given));
  document.getElementById("play").click();
  while (document.body.classList.contains("playing")) await new Promise(requestAnimationFrame);
  return (1000 * (times.length - 1)) / (times.at(-1) - times[0]);
}"""


def page_rows(bench: Bench) -> Iterator[Row]:
    cases = [(bench.sizes.small, *ends) for ends in LAYOUTS] + [(bench.sizes.large, *LAYOUTS[0])]
    for count, source, target in cases:
        tree, page = _write_tree(bench.scratch, count), bench.scratch / f"{source}-{count}.html"
        command = [sys.executable, "-m", "treemorph", "render", tree, "--from", source, "--to", target]
        command += ["--to-mirror"] * (source == target)
        # A toy run only shows that the part works.
        command += ["--seconds", "0.5" if bench.sizes.picture else "4", "--hold", "0", "-o", page]
        ours = bench.measure(outside_jobs.run_command, command)
        shown = f"{source} to {'its mirror' if source == target else target}"
        title = f"Plan and write a page, {shown}, {count:,} vertices"
        is_small = count == bench.sizes.small
        aim = f"1 MB, {LEAST_RATE} frames a second" if is_small else f"{USABLE_RATE} frames a second"
        if ours.failure:
            yield Row(title, ours, aim)
            continue
        size, rate = page.stat().st_size, _frame_rate(page)
        met = size < MOST_BYTES and rate >= LEAST_RATE if is_small else rate >= USABLE_RATE
        yield Row(title, ours, aim, met, f"{number(size / 1e6)} MB, {rate:.0f} frames a second")


def _write_tree(folder: Path, count: int) -> Path:
    """A random recursive tree, with a name and a number for each vertex."""
    rng, path = random.Random(count), folder / f"page-{count}.csv"
    rows = (f"Node {v},Node {rng.randrange(v)},{rng.random():.4f}\n" for v in range(1, count))
    path.write_text("".join(["id,parent,weight\nNode 0,,\n", *rows]))
    return path


def _frame_rate(path: Path) -> float:
    """By the clock and on all cores, since a browser is several processes."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(viewport=WINDOW)
        page.goto(f"{path.as_uri()}#t=0")
        page.wait_for_selector("#stage:not([aria-busy])")
        # The browser's own start keeps the cores busy for a while.
        page.wait_for_timeout(1000)
        return page.evaluate(PLAY)


PARTS = {"page": page_rows}
