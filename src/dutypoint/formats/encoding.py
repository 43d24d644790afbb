"""Turns a user's bytes into text, in the one place that knows about encodings."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.messages import Input, Message
from dutypoint.results import Notice

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_WESTERN = "cp1252"
_OTHER_CODE_PAGES = [
    "cp850",
    "mac_roman",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp932",
    "gbk",
    "cp949",
]
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode(_WESTERN, "replace") for byte in range(128, 256)
}
_SIGNS = frozenset("²³¹°µØø±×÷‰·–—’\xa0")
"""What a unit or a number may hold beyond ASCII; these alone leave no doubt of the code page."""
_WESTERN_TEXT = _SIGNS | set("àáâãäåæçèéêëìíîïñòóôõöùúûüßœÀÁÂÃÄÅÇÈÉÊÌÍÑÒÓÔÕÖÙÚÜ®©™€£“”«»ºª½¼¾…")
_FOREIGN_WORD = re.compile(r"[^\s,;|\"]{0,20}[^\x00-\x7f][^\s,;|\"]{0,20}")
_MISREAD = re.compile(r"[^\x00-\x7f]{3}|[a-z][À-Þ“”…]\w|[a-z][³¹][a-z]|\bmü\b")
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_PLAIN = bytes([9, 10, *range(32, 127)])
_PARTING_CONTROLS = re.compile(rf"[\v\f\r\x85]|(?<=[\d.,]){_CONTROLS.pattern}+(?=[\d.,])")
_WINDOWS_DEGREES = re.compile(rb"(?<![\x80-\xff])\xb0[CF](?![\w\x80-\xff])")
"""°C or °F, which a code page of two bytes a letter would take for one letter."""


class Decoded(NamedTuple):
    text: str
    """With every line ending as a line feed."""
    guessed: str | None
    """The legacy code page that was assumed, if the file did not settle it."""


def decode(file: InputFile, encoding: str | None = None) -> Decoded:
    """The file's text, by `encoding`, its byte-order mark, UTF-8 or a legacy code page."""
    stated = _checked(encoding) if encoding else _evident_encoding(file.data)
    if stated is None and (mended := _mostly_utf8(file.data)):
        return Decoded(_tidy(mended, file.name), "utf-8")
    chosen = stated or _likeliest_code_page(file.data)
    try:
        text = file.data.decode(chosen)
    except UnicodeError as error:
        raise InputError(
            f"is not {chosen} text. Check that it is the right file, and save it as UTF-8.",
            file.name,
        ) from error
    return Decoded(_tidy(text, file.name), None if stated else chosen)


def guess_warnings(decoded: Decoded, name: str) -> tuple[Notice, ...]:
    """A warning that shows a word whose spelling rests on a guessed code page."""
    if decoded.guessed is None:
        return ()
    lines = (line for line in decoded.text.split("\n") if not line.isascii())
    words = (word for line in lines for word in _FOREIGN_WORD.findall(line))
    doubtful = (word for word in words if not all(c.isascii() or c in _SIGNS for c in word))
    if (word := next(doubtful, None)) is None:
        return ()
    message = Message(
        f"{name} does not say how it is encoded, and was read as {decoded.guessed}. If "
        f"{quoted(word)} is misspelt, give ",
        Input("encoding"),
        " or save the file as UTF-8.",
    )
    return (Notice("encoding-guessed", message),)


def without_controls(text: str) -> str:
    """Text that any database and terminal takes. Tabs and line feeds stay; figures stay apart."""
    is_plain = text.isprintable() or not text.encode(errors="surrogatepass").translate(None, _PLAIN)
    if is_plain or not _CONTROLS.search(text):
        return text
    uncoloured = re.sub(r"\x1b\[[\d;]{0,20}m", "", text.replace("\r\n", "\n"))
    return _CONTROLS.sub("", _PARTING_CONTROLS.sub(" ", uncoloured))


def _tidy(text: str, name: str) -> str:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            "has a NUL character, so it is damaged or not a text file. Check that it is the right "
            "file, and save it again.",
            f"{name}, line {line}",
        )
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", without_controls(text))


def _mostly_utf8(data: bytes) -> str | None:
    """UTF-8 with a letter or two that an older program put in."""
    text = data.decode("utf-8", "surrogateescape")
    foreign = re.findall(r"[^\x00-\x7f]", text[:100_000])
    strays = sum(ord(char) in _STRAY_BYTES for char in foreign)
    return text.translate(_STRAY_BYTES) if strays <= len(foreign) / 4 and foreign else None


def _checked(encoding: str) -> str:
    try:
        b"    ".decode(encoding, "ignore")
        usable = codecs.lookup(encoding).name not in _NOT_FOR_FILES
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise InputError(
            f"{quoted(encoding)} is not an encoding. Use one like utf-8, cp1252 or cp850.",
            "encoding",
        )
    return encoding


def _likeliest_code_page(data: bytes) -> str:
    """Windows' Western page where it reads well: on a few words, statistics choose worse."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])[:20_000]
    for code_page in (_WESTERN, "cp850", "mac_roman"):
        text = sample.decode(code_page, "replace")
        if all(c.isascii() or c in _WESTERN_TEXT for c in text) and not _MISREAD.search(text):
            return code_page
    from charset_normalizer import from_bytes

    pages = [_WESTERN, *_OTHER_CODE_PAGES]
    if _WINDOWS_DEGREES.search(sample):
        pages = [page for page in pages if b"\xb0".decode(page, "replace") == "°"]
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else _WESTERN


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return None
    return "utf-8"
