import numpy as np

from treemorph.paint.bars import uncovered


def test_a_shared_bar_is_drawn_once_and_whole():
    rng = np.random.default_rng(0)
    for _ in range(50):
        origin, direction = rng.uniform(0, 500, 2), np.exp(1j * rng.uniform(-3, 3))
        reaches = rng.integers(1, 30, 12) * 10.0
        lines = origin + np.outer(reaches, (0, 1))[..., None] * (direction.real, direction.imag)
        kinds = (np.arange(12) % 2)[:, None]
        shortened, is_left = uncovered(lines, kinds)
        lengths = np.linalg.norm(shortened[:, 1] - shortened[:, 0], axis=1) * is_left
        for kind in (0, 1):
            assert abs(lengths[kind::2].sum() - reaches[kind::2].max()) < 1


def test_lines_that_only_meet_or_lie_side_by_side_are_kept():
    lines = np.array([[(0, 0), (5, 0)], [(5, 0), (9, 0)], [(0, 1), (9, 1)], [(0, 0), (0, 5)]], dtype=float)
    shortened, is_left = uncovered(lines, np.zeros((4, 1), dtype=int))
    assert is_left.all() and np.array_equal(shortened, lines)
