"""Repairs and checks the texts of a request that is not plain ASCII. Loaded only for one."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def well_formed(value: "Any") -> "Any":
    """Make every text valid UTF-8: clients cannot decode a message with a name that is not.

    MicroPython's parser leaves the two escapes of an emoji as two surrogates.
    """
    if isinstance(value, dict):
        return {well_formed(key): well_formed(value[key]) for key in value}
    if isinstance(value, list):
        for index in range(len(value)):
            value[index] = well_formed(value[index])
    elif isinstance(value, str) and len(value) != len(value.encode()):
        text = bytearray()
        high = 0
        for character in value:
            code = ord(character)
            if (code >> 10 == 0x37) != (high != 0):
                raise ValueError
            if code >> 10 == 0x36:
                high = code
                continue
            if high:
                code = 0x10000 + ((high & 0x3FF) << 10 | code & 0x3FF)
            text.extend(chr(code).encode())
            high = 0
        if high:
            raise ValueError
        return text.decode()
    return value
