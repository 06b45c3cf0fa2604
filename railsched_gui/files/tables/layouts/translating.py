"""Words in cells, such as months and kinds of station, from other languages into English."""

import re

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.model.base.columns import CellKind

_WORD = re.compile(r"[^\W\d_]{2,}\.?")
_MAY_HAVE_WORD = re.compile(r"[^\W\d_]{2}")
_REWRITES = (
    (re.compile(r"(\d) Uhr (\d\d)$", re.IGNORECASE), r"\1:\2"),
    (re.compile(r"^(.+?),? \(?(day ?\d+)\)?$", re.IGNORECASE), r"\2 \1"),
)


def translate(cells: Cells) -> None:
    times = {column.name for column in cells.table.columns if column.kind is CellKind.TIME}
    for column, texts in cells.texts.items():
        if column in ("kind", "importance"):
            words = entries_by_key(column)
            english = {text: words.get(header_key(text), text) for text in set(texts)}
        elif column.removesuffix("_date") in (*times, "time", "date", "day", "month"):
            english = {text: in_english(text) for text in filter(_MAY_HAVE_WORD.search, set(texts))}
        else:
            continue
        if changed := {text for text, other in english.items() if text != other}:
            texts = list(texts)
            for position in cells.positions(column, changed):
                texts[position] = cells.moved(position, column, english[texts[position]])
            cells.texts[column] = texts


def in_english(time: str) -> str:
    """`3 de marzo de 2026` as `3 March 2026`. Text with nothing to translate stays as it is."""
    calendar, words = entries_by_key("calendar"), entries_by_key("words")

    def translated(word: re.Match[str]) -> str:
        key = header_key(word[0])
        if key not in calendar:
            return "" if words.get(key) == "of" else word[0]
        is_english = len(key) > 2 and calendar[key].lower().startswith(word[0].lower().rstrip("."))
        return word[0] if is_english else calendar[key]

    text = clean(time)[:200]
    english = " ".join(_WORD.sub(translated, text).split())
    for form, rewritten in _REWRITES:
        english = form.sub(rewritten, english)
    return time if english == text else english
