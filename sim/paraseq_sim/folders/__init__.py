"""Built folders: their files and manifest, and building and verifying them."""

from ._build import NotSimulated, build, outdated_files
from ._manifest import Built, open_folder
from ._verify import verify

__all__ = ["Built", "NotSimulated", "build", "open_folder", "outdated_files", "verify"]
