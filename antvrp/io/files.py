"""The one place where bytes become text."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from antvrp.model import InputError

MAX_BYTES = 300 * 2**20

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The letters and signs of Windows-1252 that western names use. The rest of it hints at another code page.
_WESTERN = set("ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜßàáâãäåæçèéêëìíîïñòóôõöøùúûüŒœ")
_SIGNS = set("€°ºª§©®™–—‘’“”«»…·•´×²³½¼¾µ£¡¿\xa0")


@contextmanager
def about(path: object) -> Iterator[None]:
    """Put the file's name before any complaint about its contents."""
    try:
        yield
    except InputError as fault:
        raise InputError(f"{getattr(path, 'name', path)}: {fault}") from None


def read_bytes(path: Path, most: int = MAX_BYTES) -> bytes:
    try:
        if path.stat().st_size <= most:
            with path.open("rb") as file:
                data = file.read(most + 1) if not path.is_file() else file.read()
            if len(data) <= most:
                return data
    except OSError as fault:
        raise InputError(f"cannot be read: {fault.strerror}") from None
    raise InputError(f"the file is larger than the limit of {most // 2**20} MB")


def decode(data: bytes, encoding: str | None = None, names_matter: bool = True, advice: str = "") -> str:
    """Text with ``\\n`` line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) / 4:  # UTF-16 without its mark
        encoding = "utf-16-be" if head[0::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as fault:
        if encoding is not None:
            raise InputError(f"not valid {encoding} text ({fault})") from None
        text = _western(data, advice) if names_matter else data.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError("this is not a text file or an .xlsx workbook")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _western(data: bytes, advice: str) -> str:
    """Read as Windows-1252, unless the result does not look like a western language."""
    text = data.decode("cp1252", errors="replace")
    for found in re.finditer(r"[^\x00-\x7f]+", text if "\x00" not in text else ""):
        run, before, after = found[0], text[found.start() - 1 : found.start()], text[found.end() : found.end() + 1]
        inside_word = (before.isalpha() and after.isalpha()) or (before.isspace() and after.islower())
        strange = set(run) - _WESTERN - (set("’‘´–—·“«¡¿\xa0") if inside_word else _SIGNS)
        if strange or sum(c in _WESTERN for c in run) > 2:
            line = text.count("\n", 0, found.start()) + 1
            sample = text[max(found.start() - 8, text.rfind("\n", 0, found.start()) + 1) : found.end() + 8][:40]
            raise InputError(
                f"line {line} is not UTF-8, and as Windows-1252 it reads {sample!r}; save the file as UTF-8{advice}"
            )
    return text
