"""The Indonesian edition, from gettext catalogues. docs/translation.md describes them."""

from pathlib import Path

from epinb import language
from epinb.catalogues import translations
from epinb.language import later

__all__ = ["INDONESIAN", "LOCALE", "later", "tr"]

INDONESIAN = "id"
LOCALE = Path(__file__).parent.parent / "locale"


def tr(english: str, /, **values: object) -> str:
    """Return a sentence of the tools, or of the package, in the current language."""
    translation = translations(LOCALE, language.current()).get(english)
    if translation is None:
        return language.tr(english, **values)
    return language.fill(english, translation, values)
