"""The option --language, of the sheets and of the marker."""

import argparse
from collections.abc import Sequence

from epinb.language import ENGLISH, LANGUAGES


def add_option(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--language",
        choices=list(LANGUAGES),
        help=f"id for Indonesian, en for English (default: {default})",
    )


def given_in(arguments: Sequence[str]) -> str:
    """Look ahead for the option, since --word asks its question while the others are read."""
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--language", nargs="?")
    language = parser.parse_known_args(arguments)[0].language
    return language if language in LANGUAGES else ENGLISH
