"""Checks the text of a user's effect, and runs none of it."""

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import MAX_SOURCE_BYTES

# A file may have these for the sake of an editor. On a board there is nothing to import.
OUR_IMPORT = "from ws28xx_board"


def function_of(source: bytes) -> str:
    """The name of the effect's function."""
    if source[:2] == b"M\x06" or b"\0" in source:
        raise refusal("this is compiled code. An effect is the text of a Python file")
    check_size(len(source))
    try:
        text = source.decode()
    except UnicodeError:
        raise refusal("this is not UTF-8 text") from None
    functions: list[str] = []
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        words = line.replace("(", " ").split() + ["", ""]
        # The compiler itself makes machine code of a decorated function, and never frees it.
        if words[0].startswith("@"):
            raise refusal(f"line {number}: decorators are refused, as they can make machine code")
        imports = words[0] == "import" or (words[0] == "from" and words[2] == "import")
        if imports and OUR_IMPORT not in line:
            raise refusal(f"line {number}: an effect imports nothing")
        if line.startswith("def ") and not words[1].startswith("_"):
            if functions:
                raise refusal(f"line {number}: a file is one effect. Begin a helper's name with _")
            functions.append(words[1])
    if not functions:
        raise refusal("there is no function such as `def my_effect(painter):`")
    return functions[0]


def check_size(size: int) -> None:
    if size > MAX_SOURCE_BYTES:
        raise refusal(f"it has {size} bytes, and may have {MAX_SOURCE_BYTES}", "too_large")


def code_size(source: bytes) -> int:
    """Without spaces and lines of comment, which cost the compiler nothing."""
    lines = source.replace(b" ", b"").replace(b"\r", b"\n").split(b"\n")
    return sum(len(line) for line in lines if not line.startswith(b"#"))


def usual_name(function: str) -> str:
    words = function.replace("_", " ").strip()
    return words[:1].upper() + words[1:]


def refusal(reason: str, code: str = "invalid") -> Refusal:
    return Refusal(reason, ("data",), code)
