"""The revisions that a PDF of papers carries in its metadata, so that a reprint can follow them.

A command never writes to its scenario, so this is its only memory of what has gone out.
"""

import base64
import json
import re
import zlib
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.documents.record_codec import Misfit, codec_for
from railsched_gui.model.base import limits
from railsched_gui.model.papers.printed import Printed

_PACKET = (
    '<?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description rdf:about="" xmlns:railsched="urn:railsched:papers">'
    "<railsched:log>{}</railsched:log>"
    '</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>'
)
_LOG = re.compile(rb"<railsched:log>([A-Za-z0-9+/=]*)</railsched:log>")


class PrintLog(NamedTuple):
    railway: str
    printed: tuple[Printed, ...]


def as_metadata(log: PrintLog) -> bytes:
    """An XMP packet."""
    dump = codec_for(PrintLog).dump
    assert dump is not None
    packed = base64.b64encode(zlib.compress(json.dumps(dump(log)).encode()))
    return _PACKET.format(packed.decode()).encode()


def log_in(path: Path) -> PrintLog | None:
    """None if the file cannot be read, or is not papers as Railsched wrote them."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            found = _LOG.search(file.read(limits.MAX_DOCUMENT_BYTES))
        packed = base64.b64decode(found[1] if found else b"")
        text = zlib.decompressobj().decompress(packed, limits.MAX_TABLE_BYTES)
        log: PrintLog = codec_for(PrintLog).load(json.loads(text))
    except (OSError, ValueError, RecursionError, zlib.error, Misfit):
        return None
    return log
