"""Dumps that are text: telling them from bytes, and reading text of zeros and ones."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from uep.errors import InputError
from uep.theory.maths.arrays import Array

BLANKS = b" \t\n\f,;[]\"'\x1a"
MULTI_LEVEL = (
    "Multi-level cells are not modelled: give the bits of one page type. Such a fit cannot show "
    "what constraining one page does for the other pages of the same cells"
)

_LONGEST_LINE = 2**16
"""A longer line is read in parts."""
_TITLE_LINES = 20
_TITLE_BYTES = 4096
_IDLE_DIGITS = re.compile(rb"(?<=[01])(?:\.0*(?:[eE][-+]?0+)?|[eE][-+]?0+)(?![\d.eE])")
"""Decimals or an exponent that are all zeros."""
_LABEL = re.compile(
    rb"""(?imx) ^[ \t"]{0,40} (?:
        (?:\#|//) .*
      | (?: [-=*\[(<,;:/ \t]{0,80} (?:page|pg|block|blk|sector|wordline|wl|plane|die)
            [ \t_\#:=]{0,8} (?:0x[\da-f]{1,8}|\d{1,7}) \b ){1,5}
        (?: \ of\ \d+ )? (?: \ ?\([^()\n]{0,40}\) )?
        (?: [-=*\])>,;:" \t]{0,80} $ | [\])>"]? \ ? [:,;=\t] )
    )"""
)
"""A comment, or a label such as "page 7", which stands on its own line or before a colon."""
_ROW_OF_NUMBERS = re.compile(
    rb"(?i)\s*(?:0x)?[\da-f]+h?:?(?:[\s,;]+(?:0x)?[\da-f]{2,}h?\b){2}|\s*[\da-f]{2,}h?:\s+[\da-f]{8}"
    rb"|\s*[\da-f]{2,}h\W*$"
)
"""The start of a line of hexadecimal numbers, whatever letters follow."""


class Lines(NamedTuple):
    """Consecutive lines of a text, in ASCII, with titles, comments and labels blanked out."""

    first: int
    """The number of the first line."""
    text: bytes


def is_text(head: bytes) -> bool:
    """Return whether the start of a file is printable, but for a few characters."""
    text = codecs.getincrementaldecoder(_encoding_of(head))("replace").decode(head)
    counts = Counter(text)
    if not counts:
        return head == codecs.BOM_UTF8
    if _is_test_pattern(head):
        return False
    # Of random bytes, 40 % are printable.
    plain = sum(counts[chr(code)] for code in {*range(32, 127), *BLANKS, ord("\r")})
    is_utf_8 = _encoding_of(head) == "utf-8-sig" and "\ufffd" not in counts
    return (
        plain == len(text)
        or (len(text) >= 64 and plain >= 0.8 * len(text))
        or (len(head) >= 16 and is_utf_8 and "".join(text.split()).isprintable())
    )


def _is_test_pattern(head: bytes) -> bool:
    """Whether the bytes are one letter, such as 0x55, but for errors, mostly of a single bit."""
    values = np.frombuffer(head, np.uint8)
    commonest = int(np.bincount(values).argmax())
    wrong_bits = np.bitwise_count(values ^ commonest)
    has_few_errors = 3 * np.sum(wrong_bits == 0) > len(head)
    has_single_errors = np.sum(wrong_bits == 1) >= np.sum(wrong_bits > 1)
    return bool(has_few_errors and has_single_errors) and commonest not in b"01fF\r" + BLANKS


def _encoding_of(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if re.fullmatch(rb"(?:[\t-~]\0){4,}", head[:64]):
        return "utf-16-le"
    if re.fullmatch(rb"(?:\0[\t-~]){4,}", head[:64]) and len(set(head)) > 2:
        return "utf-16-be"
    return "utf-8-sig"


def lines_of(blocks: Iterable[bytes], head: bytes) -> Iterator[Lines]:
    """Yield the lines of a text that starts with `head`. They have ? for what ASCII lacks."""
    first = 1
    for number, whole in enumerate(_cut_between_lines(_as_ascii(blocks, head))):
        # Most blocks hold only numbers, which is far quicker to see than that they have no label.
        has_words = whole.translate(None, BLANKS + b"0123456789abcdefABCDEFx.+-")
        text = _LABEL.sub(b"", whole) if has_words else whole
        yield Lines(first, text if number else _without_titles(text))
        first += text.count(b"\n")


def _as_ascii(blocks: Iterable[bytes], head: bytes) -> Iterator[bytes]:
    letters = codecs.getincrementaldecoder(_encoding_of(head))("replace")
    decoder = io.IncrementalNewlineDecoder(letters, translate=True)
    for block in blocks:
        yield decoder.decode(block).replace("\xa0", " ").encode("ascii", "replace")


def _cut_between_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut a text again: after a line, or else after a number, or else after a pair of digits."""
    text = b""
    for block in blocks:
        if len(text) > _LONGEST_LINE:
            last_blank = max(text.rfind(blank) for blank in b" \t,;")
            cut = text.rfind(b"\n") + 1 or last_blank + 1 or len(text) // 2 * 2
            yield text[:cut]
            text = text[cut:]
        text += block
    yield text


def _without_titles(text: bytes) -> bytes:
    """Blank out the titles at the start of a text, if anything follows them. Line breaks stay."""
    start = text[:_TITLE_BYTES].splitlines(keepends=True)
    whole_lines = [line for line in start[:_TITLE_LINES] if line.endswith(b"\n")]
    title_lines = takewhile(_is_title, whole_lines)
    titles = b"".join(title_lines)
    body = text[len(titles) :]
    return b"\n" * titles.count(b"\n") + body if body.strip() else text


def _is_title(line: bytes) -> bool:
    """Whether a line is empty, a rule or words, and not a row of cells with a slip in it."""
    words = re.findall(rb"[^%s]+" % re.escape(BLANKS), line)
    if not line.strip(BLANKS + b"-="):
        return True
    bits = sum(len(word) for word in words if not word.strip(b"01"))
    # The letters of hexadecimal numbers make no title.
    has_letters = re.search(rb"(?i)[g-wyz]", line) is not None
    heads_columns = re.search(rb"00\W+01\W+02\W+03", line)
    has_bytes = re.search(rb"(?i)(?:\b(?:0x)?[\da-f]{2}\b[ ,]*){12}", line) and not heads_columns
    has_cells = has_bytes or re.search(rb"[01]{8}", line) or _ROW_OF_NUMBERS.match(line)
    return has_letters and 2 * bits <= len(words) and not has_cells


def cells_in(name: str, parts: Iterable[Lines]) -> Iterator[Array]:
    """Yield the zeros and ones of a text. They may be run together, or be written as 1.0e+00."""
    for first, text in parts:
        plain = _IDLE_DIGITS.sub(b" ", text) if any(mark in text for mark in b".eE") else text
        cells = np.frombuffer(plain.translate(None, BLANKS), np.uint8) - ord("0")
        if cells.max(initial=0) > 1:
            stray = re.search(rb"[^01%s]" % re.escape(BLANKS), plain)
            assert stray
            raise _not_a_cell(*word_at(name, Lines(first, plain), stray.start()))
        yield cells


def word_at(name: str, lines: Lines, index: int) -> tuple[str, str]:
    """Return the file and line of a character, for a message, and the word that it is in."""
    blanks = re.escape(BLANKS)
    before = re.search(rb"[^%s]*\Z" % blanks, lines.text[max(index - 10, 0) : index])
    after = re.match(rb"[^%s]*" % blanks, lines.text[index : index + 20])
    assert before
    assert after
    line = lines.first + lines.text.count(b"\n", 0, index)
    return f"{name}, line {line}", (before[0] + after[0]).decode()


def _not_a_cell(place: str, word: str) -> InputError:
    if re.fullmatch(r"(?i)[-+.\da-f]+", word):
        advice = f"{MULTI_LEVEL}. If the text is hexadecimal, end the file's name in .hex"
    elif re.match(r":[\dA-F]{10}|S\d[\dA-F]{8}", word):
        advice = "Convert Intel HEX or S-records with `objcopy -I ihex -O binary`, or `-I srec`"
    else:
        advice = (
            "The file is text, but neither zeros and ones nor hexadecimal. Start a comment with #. "
            "If these characters are the dump's own bytes, give the output of `xxd` on the file"
        )
    return InputError(f"{place}: the value {word!r} is neither 0 nor 1. {advice}")
