"""Writing several files so that a failure leaves each old one as it was.

Every file is first written in full under another name, in its own folder. Only then are they
renamed, which needs no room on the disk and cannot stop half way through a file.
"""

import os
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from epinb.errors import ModelError
from epinb.language import tr


def write_all(files: Mapping[Path, bytes]) -> None:
    """Write the files, making their folders if need be. The first is the one that matters most."""
    try:
        with ExitStack() as cleanup:
            # A link is followed, so that the file behind it is the one that changes.
            targets = {path.resolve(): contents for path, contents in files.items()}
            drafts = {path: _draft(path, contents, cleanup) for path, contents in targets.items()}
            for path, draft in drafts.items():
                draft.replace(path)
    except OSError as error:
        raise ModelError(
            "could not write '{file}': {why}. If the file is open in another program, close it "
            "there. Otherwise choose another name or folder.",
            file=next(iter(files)),
            why=error.strerror or error,
        ) from None


def _draft(path: Path, contents: bytes, cleanup: ExitStack) -> Path:
    if path.is_dir():
        raise OSError(tr("'{name}' is a folder", name=path.name))
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(tr("'{name}' is read-only", name=path.name))
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = tempfile.TemporaryDirectory(prefix=".saving-", dir=path.parent)
    draft = Path(cleanup.enter_context(scratch)) / path.name
    draft.write_bytes(contents)
    if path.exists():
        shutil.copymode(path, draft)
    return draft
