import os
from pathlib import Path

import pytest

from tests.support import ROOT, require


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep the tests out of the developer's own result store."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EPIECON_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def reference_data():
    """Real public series, which are not part of the repository."""
    folder = Path(os.environ.get("EPIECON_TEST_DATA", ROOT.parent / "shared" / "data"))
    require(folder.is_dir(), f"needs the public reference data in {folder} (EPIECON_TEST_DATA)")
    return folder
