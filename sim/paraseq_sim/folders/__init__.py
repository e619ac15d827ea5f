"""Built folders: the code behind `build`, and behind `verify` for a folder.

Start with `build` in `_build.py`. It has `_files.py` write the text of each file, `_verify.py`
simulate them in a scratch folder, and `_update.py` put them in place. `_manifest.py` records which
files paraseq wrote, so that the next build never replaces one of the user's.
"""

from ._build import NotSimulated, build, outdated_files
from ._manifest import Built, open_folder
from ._verify import verify

__all__ = ["Built", "NotSimulated", "build", "open_folder", "outdated_files", "verify"]
