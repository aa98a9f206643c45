"""Small catalogues, so that no test depends on what the book's own have."""

import polib

from tools.translation import prose


def use_catalogues(monkeypatch, folder, catalogues, of=prose):
    """Let these translations, by catalogue and by English, be all that the module `of` reads."""
    (folder / "id").mkdir(parents=True, exist_ok=True)
    for name, translations in catalogues.items():
        file = polib.POFile()
        file.extend(polib.POEntry(msgid=old, msgstr=new) for old, new in translations.items())
        file.save(str(folder / "id" / f"{name}.po"))
    monkeypatch.setattr(of, "LOCALE", folder)
