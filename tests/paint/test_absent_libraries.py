import ctypes
import sys
from pathlib import Path

import pytest

from treemorph.paint.absent_libraries import HEADER, empty_library


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs it")
def test_the_loader_takes_the_empty_library_for_its_name(tmp_path):
    model = Path(sys.executable).read_bytes()[: HEADER.size]
    (tmp_path / "any.so").write_bytes(empty_library("libnowhere.so.1", [b"oneCall", b"otherCall"], model))
    with pytest.raises(OSError, match="libnowhere"):
        ctypes.CDLL("libnowhere.so.1")
    ctypes.CDLL(str(tmp_path / "any.so"))
    library = ctypes.CDLL("libnowhere.so.1")
    assert [hasattr(library, name) for name in ("oneCall", "otherCall", "thirdCall")] == [True, True, False]
