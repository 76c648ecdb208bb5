"""Keeps a unit from holding on to its neighbour in the heap.

MicroPython puts a module's table of constants after its table of names, in one block. With no
constants, the pointer to that table may be the next block's address. The collector then keeps
whatever comes to lie there for as long as the unit lives, which is often another whole unit.
"""

import io

_HEADER_BYTES = 4
_NONE = b"\x01"  # MP_PERSISTENT_OBJ_NONE


def with_a_constant(mpy: bytes) -> bytes:
    stream = io.BytesIO(mpy)
    stream.seek(_HEADER_BYTES)
    names = _number(stream)
    count_at = stream.tell()
    if _number(stream):
        return mpy
    for _ in range(names):
        length, is_built_in = divmod(_number(stream), 2)
        stream.seek(0 if is_built_in else length + 1, io.SEEK_CUR)
    end = stream.tell()
    return mpy[:count_at] + b"\x01" + mpy[count_at + 1 : end] + _NONE + mpy[end:]


def _number(stream: io.BytesIO) -> int:
    value = 0
    while True:
        byte = stream.read(1)[0]
        value = value << 7 | byte & 127
        if byte < 128:
            return value
