"""As much of the protobuf wire format as the API's messages use."""

import struct

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Wire types. A tag is the field number times 8, plus one of these.
VARINT = const(0)
BYTES = const(2)
FIXED32 = const(5)
_FIXED64 = const(1)

_MAX_FIELDS = const(48)  # the API's largest request has 28


def put_varint(out: bytearray, value: int) -> None:
    while value > 127:
        out.append(value & 127 | 128)
        value >>= 7
    out.append(value)


def _put(out: bytearray, field: int, value: "Any") -> None:
    if isinstance(value, (int, bool)):  # In MicroPython a bool is no int.
        put_varint(out, field << 3 | VARINT)
        put_varint(out, int(value))
    elif isinstance(value, float):
        put_varint(out, field << 3 | FIXED32)
        out.extend(struct.pack("<f", value))
    elif isinstance(value, (list, tuple)):
        for item in value:
            _put(out, field, item)
    else:
        data = value.encode() if isinstance(value, str) else value
        put_varint(out, field << 3 | BYTES)
        put_varint(out, len(data))
        out.extend(data)


def encode(fields: "dict[int, Any]", key_field: int = 0, key: int = 0) -> bytearray:
    """Encode values by field number. A list repeats its field; an entity's key is a fixed32."""
    out = bytearray(struct.pack("<BI", key_field << 3 | FIXED32, key) if key_field else b"")
    for field in fields:
        _put(out, field, fields[field])
    return out


def _varint(data: memoryview, at: int) -> "tuple[int, int]":
    value = 0
    for shift in range(0, 70, 7):
        if at >= len(data):
            break
        value |= (data[at] & 127) << shift
        at += 1
        if data[at - 1] < 128:
            return value, at
    raise ValueError("malformed message")


def decode(data: memoryview) -> "list[tuple[int, Any]]":
    """Return (tag, value) in order: an int for a varint, and otherwise a view into `data`.

    A field that is looked up by its tag therefore always has the expected type.
    """
    fields: list[tuple[int, Any]] = []
    at = 0
    while at < len(data):
        tag, at = _varint(data, at)
        wire = tag & 7
        size = 4 if wire == FIXED32 else 8
        if wire in (VARINT, BYTES):
            size, at = _varint(data, at)
        if wire == VARINT:
            fields.append((tag, size))
        elif wire in (BYTES, FIXED32, _FIXED64) and size <= len(data) - at:
            fields.append((tag, data[at : at + size]))
            at += size
        else:
            raise ValueError("malformed message")
        if len(fields) > _MAX_FIELDS:
            raise ValueError("too many fields")
    return fields


def key_of(fields: "dict[int, Any]") -> int:
    """The key of the entity or action that a request names."""
    return int.from_bytes(fields.get(1 << 3 | FIXED32, b""), "little")
