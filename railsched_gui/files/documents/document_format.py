"""The `.railsched` file: JSON with one record to a line. Equal documents give equal bytes."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal, too_large
from railsched_gui.files.documents.migrations import MIGRATIONS
from railsched_gui.files.documents.record_codec import Misfit, codec_for
from railsched_gui.files.tables.decoding import decode as decode_text
from railsched_gui.model.base import limits
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Part

SUFFIX = ".railsched"
VERSION = len(MIGRATIONS) + 1

_FORMAT = "railsched"
_SEAL = "plan_seal"
_PIECE = 100
_SEALED = ("scenario", "settings", "operations", "plan")
_RESTORE = "Correct it in a text editor, or open an earlier copy."
_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_HEAD = 100_000

_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


@in_bulk()
def encode(document: Document) -> bytes:
    return encode_content(content_of(document))


@in_bulk()
def decode(data: bytes, name: str) -> Document:
    """Raises `InputError`. A plan is dropped if it or its input was edited by hand."""
    return document_of(decode_content(data, name), name)


def content_of(document: Document) -> dict[str, Any]:
    dump = codec_for(Document).dump
    assert dump is not None
    content: dict[str, Any] = dump(document)
    if "plan" in content:
        content[_SEAL] = _seal(content)
    return content


def encode_content(content: Mapping[str, Any]) -> bytes:
    text = _block({"format": _FORMAT, "version": VERSION, **content}, "")
    return f"{text}\n".encode("utf-8", "replace")


def _seal(content: Mapping[str, Any]) -> str:
    sealed = ", ".join(_sorted_json(content.get(key)) for key in _SEALED)
    return hashlib.sha256(f"[{sealed}]".encode()).hexdigest()[:16]


def _sorted_json(value: Any) -> str:
    """Made in pieces: one call for it all would hold up the window's thread."""
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)}: {_sorted_json(value[key])}" for key in sorted(value))
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        pieces = (value[start : start + _PIECE] for start in range(0, len(value), _PIECE))
        return f"[{', '.join(json.dumps(piece, sort_keys=True)[1:-1] for piece in pieces)}]"
    return json.dumps(value)


def _block(value: Any, indent: str) -> str:
    inner = f"{indent}  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_inline(key)}: {_block(held, inner)}" for key, held in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + _line(item, inner) for item in value) + f"\n{indent}]"
    return _inline(value)


def _line(item: Any, indent: str) -> str:
    if not isinstance(item, dict) or "calls" not in item:
        return _inline(item)
    head = _inline({key: held for key, held in item.items() if key != "calls"})
    return f'{head[:-1]}, "calls": {_block(item["calls"], indent)}}}'


def decode_content(data: bytes, name: str) -> dict[str, Any]:
    """The file's JSON object, in the present format, less its format and version."""
    if len(data) > limits.MAX_DOCUMENT_BYTES:
        raise too_large(name, limits.MAX_DOCUMENT_BYTES)
    if not data.strip():
        raise refusal(name, "The file is empty.", "Open an earlier copy.")
    foreign = refusal(name, "This is not a Railsched document.", "Choose a .railsched file.")
    if b"{" not in data[:_HEAD] and b"[" not in data[:_HEAD]:
        raise foreign
    text, _ = decode_text(data, name, "utf-8", "Save it as UTF-8, or open an earlier copy.")
    if _too_deep(text[:_HEAD].encode()) or _too_deep(text.encode()):
        problem = f"The file is nested more than the limit of {limits.MAX_JSON_DEPTH} levels deep."
        raise refusal(name, problem, "Open an earlier copy.")
    try:
        content = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        problem = f"The file is damaged or cut short: {error.msg.removesuffix(' at')}."
        raise InputError([Fault(problem, _RESTORE, name, error.lineno, str(error.colno))]) from None
    except Misfit as misfit:
        raise _damaged(misfit, name) from None
    except ValueError:
        raise refusal(name, "The file is damaged: a number is too long.", _RESTORE) from None
    if not isinstance(content, dict) or content.pop("format", None) != _FORMAT:
        raise foreign
    version = content.pop("version", None)
    if type(version) is not int or version < 1:
        raise refusal(name, "The file is damaged: it gives no format version.", _RESTORE)
    if version > VERSION:
        problem = f"The file is from a newer Railsched (format {version}; this reads {VERSION})."
        raise refusal(name, problem, "Update Railsched to open it.")
    return content if version == VERSION else _migrated(content, version)


def _migrated(content: dict[str, Any], version: int) -> dict[str, Any]:
    """A seal that held before is renewed, so that the plan and its proof still stand."""
    sealed = "plan" in content and content.pop(_SEAL, None) == _seal(content)
    for migrate in MIGRATIONS[version - 1 :]:
        migrate(content)
    return {**content, _SEAL: _seal(content)} if sealed else content


def _too_deep(data: bytes) -> bool:
    brackets = _STRING.sub(b"", data).translate(None, _NOT_BRACKETS)
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)
    return any(depth > limits.MAX_JSON_DEPTH for depth in depths)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        unseen = set(record)
        for key, _ in pairs:
            if key not in unseen:
                raise Misfit("A field is given twice.", key)
            unseen.remove(key)
    return record


def document_of(content: Mapping[str, Any], name: str) -> Document:
    try:
        fields = {key: value for key, value in content.items() if key != _SEAL}
        document: Document = codec_for(Document).load(fields)
    except Misfit as misfit:
        raise _damaged(misfit, name) from None
    if document.plan is not None and content.get(_SEAL) != _seal(content):
        document = replace(document, plan=None)
    if problems := list(_out_of_range(document)):
        raise InputError(Fault(f"The file is damaged: {text}", _RESTORE, name) for text in problems)
    return document


def _damaged(misfit: Misfit, name: str) -> InputError:
    place = f" at {' > '.join(reversed(misfit.path))}" if misfit.path else ""
    value = None if misfit.value is None else ascii(misfit.value).strip("'")
    text = f"The file is damaged{place}. {misfit.text}"
    return InputError([Fault(text, _RESTORE, name, value=value)])


def _out_of_range(document: Document) -> Iterator[str]:
    """What validation does not cover, because no edit can bring it about."""
    settings, operations = document.settings, document.operations
    if settings.first is not None and settings.first < 0:
        yield "the number of first trains is negative."
    if settings.time_limit < 0:
        yield "the time limit is negative."
    if operations.now is not None and not 0 <= operations.now <= limits.MAX_MINUTES:
        yield "the time now is out of range."
    plans = {
        "the plan in force": operations.past,
        "the issued plan": document.issued.plan.parts if document.issued else (),
    }
    for label, parts in plans.items():
        if broken := next(filter(_impossible, parts), None):
            yield f"{label} has an impossible entry for job {broken.job}."


def _impossible(part: Part) -> bool:
    timed = all(0 <= ride.depart <= ride.arrive for ride in part.rides)
    return not (timed and 0 < part.cars <= limits.MAX_CARS) or (part.delivered and not part.rides)
