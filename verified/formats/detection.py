"""Tells a file's format by its content, and by its extension where the content does not say."""

import re
from pathlib import PurePath

from verified.formats import off, plantri, stl
from verified.formats.text import opening, require_unpacked

_LEAD = r"\A(?:\s|#[^\n]*+)*+"
_SIGNATURES = {
    "json": r"\A\s*+[{\[]",
    "ply": r"\A\s*+ply\s",
    "off": rf"{_LEAD}{off.KEYWORD}(?![a-z])",
    "stl": r"\A\s*+(?:solid|facet\s)",
    "circlepack": r"^[ \t]*+(?:NODECOUNT:|CHECKCOUNT:|TRIANGULATION\b)",
    "plantri": rf"{_LEAD}(?-i:{plantri.ASCII_GRAPH})$",
    "obj": r"^[ \t]*+v[ \t]++[-+.0-9]",
}
_EXTENSIONS = {
    **{f".{name}": name for name in ("json", "ply", "off", "stl", "obj")},
    ".p": "circlepack",
    **dict.fromkeys((".pc", ".plc", ".planar", ".planar_code", ".planarcode"), "planar_code"),
}


def format_of(name: str, data: bytes) -> str | None:
    by_extension, head = _EXTENSIONS.get(PurePath(name).suffix.lower()), opening(data)
    # The first 80 bytes of binary STL may hold anything.
    if (by_extension in (None, "stl") and stl.exact_byte_order(data)) or (by_extension == "stl" and "\0" in head):
        return "stl"
    if re.match(rb">>\w+_code", data):
        return "planar_code"
    if by_extension != "planar_code":  # without its header, such a file may begin with any bytes
        require_unpacked(data)
    elif b"\0" in data:
        return by_extension
    found = (kind for kind, signature in _SIGNATURES.items() if re.search(signature, head, re.I | re.M))
    return next(found, by_extension)
