"""Turns a file's bytes into text."""

import codecs
import re
from collections.abc import Iterable

from railsched_gui.files.base.sources import refusal
from railsched_gui.model.faults import Fault

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950)]
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]")
_WORD_WITH_ACCENT = re.compile(r"[A-Za-z]{0,30}[^\x00-\x7f]+\w*")
# In Western text these are never inside a word, where other code pages put letters.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{4}|"
    r"[A-Za-z][£¥³¹¼½¾¿¯¦¨]|[£¥³¹¼½¾¯¦¨][a-z]|ñ[b-df-hj-np-tv-z]|ñ\b|[œŒ][b-df-hj-km-np-tv-z]"
)
_SAMPLE = 200_000
# Polish, then Czech and Slovak.
_CENTRAL_ALPHABETS = "ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž"
_SAVE_AGAIN = "Save it as CSV UTF-8, or name its encoding with --encoding."


def decode(
    data: bytes,
    name: str,
    encoding: str | None = None,
    remedy: str = _SAVE_AGAIN,
    page: str | None = None,
) -> tuple[str, list[Fault]]:
    """The text, and a note if the code page was guessed. A byte-order mark beats `encoding`.

    `page` is a guess that was made with more to go on than this file.
    """
    notes = []
    known = _marked(data) or encoding
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise refusal(name, f"There is no encoding {known}.", "Name one such as cp1252.") from None
    except UnicodeError as error:
        if known or _mostly_utf8(data):
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            problem = f"The text is not valid {(known or 'utf-8').removesuffix('-sig')} here."
            raise refusal(name, problem, remedy, row) from None
        page = page or _guess(data)
        if page is None:
            raise refusal(name, "The file is not text in any usual encoding.", remedy) from None
        text = data.decode(page, "replace")
        found = _WORD_WITH_ACCENT.search(text)
        example = f', as in "{found[0][:30]}"' if found else ""
        guessed = f"The file is not UTF-8 and was read as {page}{example}."
        notes.append(Fault(guessed, f"If that looks wrong: {remedy}", name))
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text or len(_NOT_TEXT.findall(text, 0, 4000)) > 20:
        raise refusal(name, "This is not a text file.", remedy)
    return text, notes


def shared_code_page(files: Iterable[bytes]) -> str | None:
    """One guess for the text files of a folder, so that a name reads the same in all of them.

    Where some are Unicode, the page under which the others share most words with them wins.
    """
    legacy, words = [], set()
    for data in files:
        if data.isascii():
            continue
        if known := _marked(data) or ("utf-8" if _mostly_utf8(data) else None):
            words.update(_WORD_WITH_ACCENT.findall(data[:_SAMPLE].decode(known, "replace")))
        else:
            legacy.append(data)
    if not legacy:
        return None
    lines = (line for data in legacy for line in data[:_SAMPLE].splitlines() if not line.isascii())
    accented = b"\n".join(dict.fromkeys(lines)) or b"\n".join(legacy)
    guess = _guess(accented)

    def shared(page: str) -> tuple[int, bool]:
        found = _WORD_WITH_ACCENT.findall(accented.decode(page, "replace"))
        return len(words.intersection(found)), page == guess

    return max(_CODE_PAGES, key=shared) if words else guess


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 6 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


def _reads_as_cyrillic(data: bytes) -> bool:
    """A few names are too little for statistics, but only the right page gets their case right."""
    words = _WORD_WITH_ACCENT.findall(data[:_SAMPLE].decode("cp1251", "replace"))
    cased = all(word.istitle() or word.islower() for word in words)
    cyrillic = all(re.fullmatch("[\u0400-\u04ff]+", word) for word in words)
    return cased and cyrillic and any(word.istitle() and len(word) > 3 for word in words)


def _reads_as_central_european(data: bytes) -> bool:
    text = data[:_SAMPLE].decode("cp1250", "replace")
    words = _WORD_WITH_ACCENT.findall(text)
    letters = {letter for word in words for letter in word.lower() if not letter.isascii()}
    in_one_alphabet = any(letters <= {*alphabet, "–"} for alphabet in _CENTRAL_ALPHABETS)
    return in_one_alphabet and any(re.search("[A-Za-z]", word) for word in words)


def _guess(data: bytes) -> str | None:
    western = data.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    if _reads_as_cyrillic(data):
        return "cp1251"
    if _reads_as_central_european(data):
        return "cp1250"
    from charset_normalizer import from_bytes

    accented = b"\n".join(line for line in data.splitlines() if not line.isascii())
    sample = accented[:50_000].rpartition(b"\n")[0] if len(accented) > 50_000 else accented
    for match in from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5):
        if "\ufffd" not in data.decode(match.encoding, "replace"):
            return match.encoding
    return None if "\ufffd" in western else "cp1252"
