import ctypes
import ctypes.util
import random

import pytest

from treemorph.core.film.labels.bidi import reordered
from treemorph.core.film.labels.lettering import LONGEST, drawing_order, shortened, shortened_apart

FRIBIDI = ctypes.util.find_library("fribidi")


@pytest.mark.parametrize(
    "caption, drawn",
    [
        ("a\0b\r\n\n c", "ab\nc"),
        ("x" * 99, "x" * 39 + "…"),
        ("\n".join("abcdefgh"), "a\nb\nc\nd\n…\nh"),
        ("אבג (12) abc", "abc (12) גבא"),
        ("see אבג דה!", "see הד גבא!"),
        ("אב 2020-2024", "2020-2024 בא"),
        ("אב 50%", "50% בא"),
        ("אב $20", "$20 בא"),
        ("אב «x»", "«x» בא"),
        ("אב\nab גד", "בא\nab דג"),
        ("\u200fab!", "!ab"),
        ("باب", "ب\ufe8e\ufe91"),
        ("بـب", "\ufe90ـ\ufe91"),
        ("سلام", "م\ufefc\ufeb3"),
        ("ب\u200cب", "بب"),
    ],
)
def test_lettering(caption, drawn):
    assert drawing_order(shortened(caption)) == drawn


def test_long_names_keep_the_word_in_which_they_differ():
    names = [f"Salmonella_enterica_subsp._enterica_serovar_{name}" for name in ("Typhi", "Dublin", "Derby")]
    for name, text in zip(names, shortened_apart(names), strict=True):
        assert len(text) <= LONGEST and text.startswith("Salmonella") and text.endswith(name[-13:])


@pytest.mark.parametrize("seed", range(20))
def test_different_captions_never_look_the_same(seed):
    rng = random.Random(seed)
    words = ["alpha", "Bacillus subtilis strain", "x" * 30, "1", "2", "\n"]
    captions = sorted({" ".join(rng.choices(words, k=rng.randint(1, 14))) + " end" for _ in range(60)})
    spellings = {tuple(filter(None, map(str.strip, caption.split("\n")))) for caption in captions}
    assert len(set(shortened_apart(captions))) == len(spellings)


@pytest.mark.skipif(not FRIBIDI, reason="GNU FriBidi is not installed")
def test_the_order_is_fribidis():
    library, rng = ctypes.CDLL(FRIBIDI), random.Random(0)
    for _ in range(3000):
        line = "".join(rng.choices("abאב12٣ -+,.%$!<«»", k=rng.randint(1, 12)))
        line = rng.choice(["{}", "a({})ב", "א[{}]b", "א\u2066{}\u2069 1", "a \u2068{}\u2069!"]).format(line)
        logical, visual = (ctypes.c_uint32 * len(line))(*map(ord, line)), (ctypes.c_uint32 * len(line))()
        by_first_letter = ctypes.c_uint32(0x40)
        library.fribidi_log2vis(logical, len(line), ctypes.byref(by_first_letter), visual, None, None, None)
        assert reordered(line) == "".join(map(chr, visual))
