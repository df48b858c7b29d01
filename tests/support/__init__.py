"""What several test modules share."""

from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
OUTSIDE_DATA = PROJECT.parent / "shared"

needs_outside_data = pytest.mark.skipif(
    not OUTSIDE_DATA.is_dir(), reason="the outside test data is not beside this checkout"
)
