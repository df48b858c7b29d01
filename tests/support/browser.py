"""Pages in a real Chromium."""

import base64
import contextlib
import io
import shutil

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

# Keeps the texts that were drawn in the last picture, with their places.
WATCH_TEXTS = """
const { putImageData, fillText } = CanvasRenderingContext2D.prototype;
Object.assign(CanvasRenderingContext2D.prototype, {
  putImageData(...given) {
    if (this.canvas.isConnected) window.drawnTexts = [];
    putImageData.apply(this, given);
  },
  fillText(text, ...given) {
    const { a, b, c, d, e, f } = this.getTransform();
    const [width, size] = [this.measureText(text).width, Number.parseFloat(this.font.match(/[\\d.]+px/))];
    const ends = [[e, f], [e + a * width, f + b * width]].map((end) => end.map((x) => x / devicePixelRatio));
    window.drawnTexts.push({ text, ends, size: (size * Math.hypot(c, d)) / devicePixelRatio });
    fillText.call(this, text, ...given);
  },
});
"""
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


@contextlib.contextmanager
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.fail("There is no chromium on the PATH. scripts/test installs it.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


class Tab:
    """One window. It collects script errors, and every request but that for the page itself."""

    def __init__(self, browser, path, wishes="", size=(900, 600), **settings):
        viewport = dict(zip(("width", "height"), size, strict=True))
        self.page = browser.new_page(viewport=viewport, **{"reduced_motion": "reduce"} | settings)
        self.faults, url = [], path.as_uri()
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("request", lambda request: request.url == url or self.faults.append(request.url))
        self.page.add_init_script(WATCH_TEXTS)
        self.page.goto(f"{url}#{wishes}")
        self.frames = self.page.frames[1:] or self.page.frames
        self.frames[0].wait_for_selector("#stage:not([aria-busy])")

    def settle(self):
        self.frames[0].evaluate(TWO_FRAMES)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def seek(self, frame):
        self.page.locator("#scrubber").fill(f"{frame:g}")
        self.settle()

    def frame(self):
        self.settle()
        return float(self.page.locator("#scrubber").input_value())

    def find(self, name):
        self.page.get_by_role("combobox", name="Find").fill(name)
        self.press("Enter")

    def fit_picture(self, width, height):
        """Make the window as much larger as its controls are high."""
        self.page.set_viewport_size({"width": width, "height": height})
        bar = self.page.evaluate("document.getElementById('controls').getBoundingClientRect().height")
        self.page.set_viewport_size({"width": width, "height": height + round(bar)})
        self.settle()

    def texts(self, frame=0):
        """What the last picture says: each text, with the ends of its baseline and its size in pixels."""
        self.settle()
        return {drawn["text"]: drawn for drawn in self.frames[frame].evaluate("window.drawnTexts")}

    def canvas(self):
        """Rows of red, green, blue and alpha."""
        self.settle()
        text = self.page.evaluate("document.getElementById('picture').toDataURL()")
        return pixels(base64.b64decode(text.partition(",")[2]))

    def screenshot(self):
        return pixels(self.page.screenshot(omit_background=True))


def pixels(png):
    return np.array(Image.open(io.BytesIO(png)).convert("RGBA")).astype(int)
