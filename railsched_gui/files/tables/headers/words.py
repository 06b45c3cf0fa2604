"""The words of each language, from the files in `languages`. To add a language, add a file."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from railsched_gui.model.base.typed_text import name_key

ENGLISH = "english"

_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "œ": "oe", "°": "o", "#": "no"})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """What spellings of one header share: its letters and digits, without case or accents."""
    key = name_key(header[:100]).replace("(optional)", "").translate(_PLAIN_LETTERS)
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", key))


def words_in(header: str) -> list[str]:
    """The key of each word, also where capitals alone part them."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:100])
    return list(filter(None, map(header_key, re.split(r"(?<=\w°)|[^\w°#]+|_", spaced))))


@cache
def languages() -> dict[str, dict[str, Any]]:
    """By name, English first."""
    found = {
        path.name.removesuffix(".toml"): tomllib.loads(path.read_text("utf-8"))
        for path in (files(__package__) / "languages").iterdir()
        if path.name.endswith(".toml")
    }
    return {name: found[name] for name in sorted(found, key=lambda name: (name != ENGLISH, name))}


def keys_in(language: str, section: str, entry: str) -> Iterator[str]:
    """The keys of an entry's words, also as they are typed without umlauts."""
    for word in languages()[language].get(section, {}).get(entry, "").split(","):
        yield from dict.fromkeys(filter(None, map(header_key, (word, word.translate(_UMLAUTS)))))


@cache
def entries_by_key(section: str) -> dict[str, str]:
    """The entry that each word of a section stands for, in any language."""
    found: dict[str, str] = {}
    for language, content in languages().items():
        for entry in content.get(section, {}):
            for key in keys_in(language, section, entry):
                found.setdefault(key, entry)
    return found
