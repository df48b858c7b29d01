"""Lines of text as pictures: shaped, in reading order, and with a fallback font for each script."""

import math
import unicodedata
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import skia

from ..core.errors import InputError

FONT_PACKAGES = ("manimgx_fonts", "manimgx_fonts_cjk")
FIRST_FONTS = ("NotoSans[wght].ttf", "NotoEmoji[wght].ttf")
WEIGHTS = {False: 500, True: 700}
COLOR_TABLES = {int.from_bytes(tag) for tag in (b"CBDT", b"sbix", b"COLR")}
FIRST_EMOJI, EMOJI_STYLE, SMILEY = "\U0001f000", "\ufe0f", 0x1F600
# Between these two, a line takes its direction from its first letter.
ISOLATE, END_ISOLATE = "\u2068", "\u2069"
# In font sizes: the halo round the letters, and the room for that and for tall accents.
HALO, PADDING = 0.13, 0.35
MOST_SPRITES = 3000


class Sprite(NamedTuple):
    """A picture of one line. The lengths are in its pixels."""

    image: Any
    # Where the line starts on its baseline, and how long it is.
    left: float
    baseline: float
    width: float


class Fonts:
    """The user's font comes first, then the extra's, which are the same everywhere, then the system's."""

    def __init__(self, path: str, *, system_fonts: bool = True) -> None:
        # The characters that no font had.
        self.missing: set[str] = set()
        self._files, self._provider = skia.FontMgr.New_Custom_Empty(), skia.textlayout.TypefaceFontProvider()
        self._collection = skia.textlayout.FontCollection()
        self._collection.setDefaultFontManager(self._provider)
        self._unicode, self._system_fonts = skia.Unicodes.ICU.Make(), system_fonts
        self._faces: dict[str, Any] = {}
        folders = [Path(spec.origin).parent for spec in map(find_spec, FONT_PACKAGES) if spec and spec.origin]
        files = sorted(
            file for folder in folders for file in folder.glob("*.tt[fc]") if "Italic" not in file.name
        )
        files.sort(key=lambda file: (*FIRST_FONTS, file.name).index(file.name))
        if path and self._files.makeFromFile(path, 0) is None:
            raise InputError(f"{Path(path).name} cannot be read as a font. Give a .ttf or .otf file.")
        self._paths = [*[path] * bool(path), *map(str, files)]
        self.sprite = lru_cache(MOST_SPRITES)(self._sprite)

    def _sprite(self, text: str, bold: bool, size: float, color: int, is_halo: bool) -> Sprite:
        style = skia.textlayout.TextStyle()
        style.setFontFamilies(self._families(text, bold))
        style.setFontSize(size)
        paint = skia.Paint(AntiAlias=True, Color=color, StrokeJoin=skia.Paint.kRound_Join)
        if is_halo:
            paint.setStyle(skia.Paint.kStrokeAndFill_Style)
            paint.setStrokeWidth(2 * HALO * size)
        style.setForegroundPaint(paint)
        paragraph_style = skia.textlayout.ParagraphStyle()
        paragraph_style.setTextStyle(style)
        builder = skia.textlayout.ParagraphBuilder.make(paragraph_style, self._collection, self._unicode)
        builder.addText(ISOLATE + text + END_ISOLATE)
        paragraph = builder.Build()
        paragraph.layout(math.inf)
        padding, width = math.ceil(PADDING * size), max(paragraph.LongestLine, 0.0)
        surface = skia.Surface(math.ceil(width) + 2 * padding, math.ceil(paragraph.Height) + 2)
        # The least turn keeps the letters from being fitted to this picture's pixels, which are not the
        # frame's.
        surface.getCanvas().rotate(1e-3)
        paragraph.paint(surface.getCanvas(), padding, 1)
        return Sprite(surface.makeImageSnapshot(), padding, 1 + round(paragraph.AlphabeticBaseline), width)

    def _families(self, text: str, bold: bool) -> list[str]:
        """The fonts that a line needs, in the order in which they are tried."""
        lacking = {letter for letter in text if unicodedata.category(letter) not in ("Cf", "Zs", "Mn")}
        has_emoji = EMOJI_STYLE in text or max(text, default="") >= FIRST_EMOJI
        families = []
        for path in self._paths:
            if (
                path.endswith(FIRST_FONTS[1])
                and has_emoji
                and (color := self._from_system(SMILEY, colored=True))
            ):
                families.append(color)
            family = self._from_file(path, bold)
            covered = {letter for letter in lacking if self._faces[family].unicharToGlyph(ord(letter))}
            if covered or not families or (has_emoji and path.endswith(FIRST_FONTS[1])):
                families.append(family)
            lacking -= covered
            if not lacking and not (has_emoji and path.endswith(FIRST_FONTS[0])):
                break
        for letter in sorted(lacking):
            if family := self._from_system(ord(letter)):
                families.append(family)
            else:
                self.missing.add(letter)
        return families

    def _from_file(self, path: str, bold: bool) -> str:
        family = f"{WEIGHTS[bold]} {path}"
        if family not in self._faces:
            position = skia.FontArguments.VariationPosition
            coordinates = position.Coordinates([position.Coordinate(int.from_bytes(b"wght"), WEIGHTS[bold])])
            arguments = skia.FontArguments()
            arguments.setVariationDesignPosition(position(coordinates))
            face = self._files.makeFromFile(path, 0)
            self._register(family, face.makeClone(arguments) or face)
        return family

    def _from_system(self, character: int, *, colored: bool = False) -> str:
        """The family of a system font that has a character, or nothing."""
        if not self._system_fonts:
            return ""
        languages = ["und-Zsye"] if colored else []
        face = skia.FontMgr.RefDefault().matchFamilyStyleCharacter("", skia.FontStyle(), languages, character)
        if face is None or not face.unicharToGlyph(character):
            return ""
        if colored and COLOR_TABLES.isdisjoint(face.getTableTags()):
            return ""
        family = f"system {face.getFamilyName()}"
        if family not in self._faces:
            self._register(family, face)
        return family

    def _register(self, family: str, face: Any) -> None:
        self._faces[family] = face
        self._provider.registerTypeface(face, family)
