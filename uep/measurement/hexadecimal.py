"""The bytes in hexadecimal text: plain numbers, or a listing with addresses, as xxd and od write.

The start of the text shows its layout. Every later line is checked against that layout, so that
neither an address nor a column of characters can pass for data.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from statistics import median_low, mode
from typing import NamedTuple

import numpy as np

from uep.errors import InputError
from uep.measurement.dump_text import BLANKS, Lines, word_at
from uep.theory.maths.arrays import Ints

_DIGITS = b"0123456789abcdefABCDEF"
_SEPARATORS = BLANKS + b"-:{}"
_AS_SPACES = bytes.maketrans(_SEPARATORS.replace(b"\n", b""), b" " * (len(_SEPARATORS) - 1))
_MARKS = re.compile(rb"(?i)\b0x(?=[\da-f])|\\x|(?<=[\da-f])h\b")
"""What marks a number as hexadecimal."""
_ADDRESS = re.compile(rb"(?i)\s*(?:0x)?([\da-f]{1,16})h?(:|(?=[\s,;])|$)")
_COLUMN_NUMBERS = re.compile(rb"(?i)\A\s*0?0\s+0?1\s+0?2\s+0?3\s[\s\da-f]*?\n")
_REPEAT = b"*"
"""A line that stands for repeats of the line above it."""
_JUDGED_LINES = 200
_CHECKED_EVERY = 31
"""Lines. Erased pages at the start do not show the order of bytes, so later lines are checked."""
_WIDEST_WORD = 8
"""In bytes. A longer run of digits is not a machine's word, so its bytes are in order."""
_MOST_REPEATS = 2**12
"""That are held in memory at once."""
_USE_XXD = "save the dump with `xxd` or `hexdump -C`, or as raw bytes"


@dataclass(frozen=True)
class Numbers:
    """Hexadecimal numbers, and nothing else."""

    digits: int
    """Of most of the numbers."""

    @property
    def kind(self) -> str:
        """How the text is read, in words."""
        return "hexadecimal text"

    @property
    def unsure_word_bytes(self) -> int | None:
        """The size of the words, if nothing shows the order of their bytes."""
        return self.digits // 2 if 1 < self.digits // 2 <= _WIDEST_WORD else None

    def bytes_in(self, name: str, parts: Iterable[Lines]) -> Iterator[bytes]:
        """Yield the bytes of the text, or raise `InputError` at a word that does not fit."""
        for first, marked in parts:
            text = _bare(marked)
            if self.digits <= 2:  # as printf's %x writes the bytes under 16
                text = _with_leading_zeros(text)
            if (index := self._first_misfit(text)) is not None:
                place, word = word_at(name, Lines(first, text), index)
                if word == _REPEAT.decode():
                    raise InputError(f"{place}: * hides how often a line repeats; {_USE_XXD}")
                raise InputError(
                    f"{place}: {word!r} does not fit hexadecimal text with whole bytes in words of "
                    f"one length. Start a comment with #; {_USE_XXD}"
                )
            yield bytes.fromhex(text.decode())

    def _first_misfit(self, text: bytes) -> int | None:
        if stray := text.translate(None, _DIGITS + b" \n"):
            return text.index(stray[:1])
        starts, lengths = _words_in(text)
        line_ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        is_last_of_line = np.diff(np.searchsorted(line_ends, starts), append=-1) != 0
        # Runs that are longer than any word may differ in length.
        longer_than_words = 2 * _WIDEST_WORD + 1
        excess = np.minimum(lengths, longer_than_words) - min(self.digits, longer_than_words)
        misfits = (lengths % 2 == 1) | (excess > 0) | ((excess < 0) & ~is_last_of_line)
        return int(starts[misfits.argmax()]) if misfits.any() else None


def _bare(text: bytes) -> bytes:
    """Return a text without the marks of hexadecimal numbers, and with spaces between them."""
    has_marks = len(text.translate(None, b"xXhH")) < len(text)
    return (_MARKS.sub(b" ", text) if has_marks else text).translate(_AS_SPACES)


def _words_in(text: bytes) -> tuple[Ints, Ints]:
    """Return the start and the length of each word."""
    in_word = np.frombuffer(b" " + text + b" ", np.uint8) > ord(" ")
    edges = np.flatnonzero(in_word[1:] != in_word[:-1])
    return edges[::2], edges[1::2] - edges[::2]


def _with_leading_zeros(text: bytes) -> bytes:
    starts, lengths = _words_in(text)
    is_digit = np.isin(np.frombuffer(text, np.uint8)[starts], list(_DIGITS))
    short = starts[(lengths == 1) & is_digit]
    return np.insert(np.frombuffer(text, np.uint8), short, ord("0")).tobytes()


@dataclass(frozen=True)
class Listing:
    """Lines of an address, words of one length, and perhaps the same bytes as characters."""

    address_base: int
    step: int
    """By how much the address grows in a full line."""
    line_bytes: int
    base: int
    """Of the words: 16, or 8 from od, or 2 from `xxd -b`."""
    word_bytes: int
    width: int | None
    """Of the words of a line, if a column of characters follows them."""
    is_little_endian: bool = False
    unsure_word_bytes: int | None = None
    """The size of the words, if nothing shows the order of their bytes."""

    @property
    def kind(self) -> str:
        """How the text is read, in words."""
        digits = {2: "binary", 8: "octal", 16: "hexadecimal"}[self.base]
        order = f", in little-endian words of {self.word_bytes} bytes" * self.is_little_endian
        return f"{digits} text with addresses{order}"

    def bytes_in(self, name: str, parts: Iterable[Lines]) -> Iterator[bytes]:
        """Yield the bytes of the text, or raise `InputError` at a line that does not fit."""
        # A line is held back until the next address has shown how much of it is data.
        held, held_address, repeats, may_jump = b"", 0, False, True
        for number, line in _numbered(parts):
            if line.strip() == _REPEAT and held:
                repeats = True
                continue
            if not line.strip(BLANKS):
                may_jump = True  # a page's label stood here
                continue
            address, data = self._row(name, number, line)
            size = (address - held_address) * self.line_bytes // self.step
            if repeats and size > 0 and (size % len(held) == 0 or not data):
                yield from _repeated(held, size)
            elif not data and 0 <= len(held) - size < self.word_bytes:
                yield held[:size]  # od fills the last word up with zeros
            elif not repeats and (size == len(held) or may_jump or not address or not held):
                yield held
            else:
                raise InputError(
                    f"{name}, line {number}: the address does not follow from the line above, so "
                    "lines are missing or out of order"
                )
            held, held_address, repeats, may_jump = data, address, False, False
        if repeats:
            raise InputError(f"{name} ends in *, which hides how often a line repeats; {_USE_XXD}")
        yield held

    def _row(self, name: str, number: int, line: bytes) -> tuple[int, bytes]:
        """Return the address of a line, and its bytes."""
        address = _ADDRESS.match(line)
        rest = line[address.end() :] if address else b""
        try:
            if address and (number % _CHECKED_EVERY or self.shows(rest)):
                return int(address[1], self.address_base), self._bytes_of(rest)
        except (ValueError, OverflowError):
            pass
        raise InputError(
            f"{name}, line {number}: {line[:40].decode()!r} does not fit the lines above, which "
            f"are {self.kind}. Start a comment with #, or {_USE_XXD}"
        )

    def shows(self, after_address: bytes) -> bool:
        """Return whether a line's column of characters, if there is one, agrees with its bytes."""
        if self.width is None:
            return True
        try:
            expected = re.sub(rb"\W", b".", self._bytes_of(after_address))
        except (ValueError, OverflowError):
            return False
        # Tools differ in what they print for other bytes than letters and digits.
        return expected.strip(b".") == re.sub(rb"\W", b".", after_address[self.width :]).strip(b".")

    def _bytes_of(self, after_address: bytes) -> bytes:
        """Return the bytes of one line. Raises ValueError or OverflowError if it does not fit."""
        words = _bare(after_address[: self.width]).decode()
        if self.base == 16 and not self.is_little_endian:
            return bytes.fromhex(words)
        if self.base == 16:
            return b"".join(bytes.fromhex(word)[::-1] for word in words.split())
        return b"".join(
            int(word, self.base).to_bytes(self.word_bytes, "little") for word in words.split()
        )


def _numbered(parts: Iterable[Lines]) -> Iterator[tuple[int, bytes]]:
    for first, text in parts:
        body = _without_column_numbers(text) if first == 1 else text
        yield from enumerate(body.splitlines(), first)


def _without_column_numbers(text: bytes) -> bytes:
    return _COLUMN_NUMBERS.sub(lambda found: b"\n" * found[0].count(b"\n"), text)


def _repeated(line: bytes, size: int) -> Iterator[bytes]:
    many = line * _MOST_REPEATS
    for start in range(0, size, len(many)):
        yield many[: size - start]


class _Row(NamedTuple):
    """A line that may belong to a listing."""

    address: bytes
    has_colon: bool
    rest: bytes
    words: list[bytes]
    """The numbers at the start of the rest, as far as they have one length."""


def layout_of(name: str, start: Lines, is_named_hex: bool) -> Numbers | Listing | None:
    """Return the layout of a text from its start, or None if it is not hexadecimal.

    Raises
    ------
    InputError
        If its lines start with addresses, but what follows cannot be read as bytes.
    """
    if listing := _listing_of(name, start.text):
        return listing
    text = _bare(start.text)
    words = [word for word in text.split() if not word.translate(None, _DIGITS)]
    digits = b"".join(words)
    is_marked = is_named_hex or _MARKS.search(start.text) is not None
    # Zeros and ones with a slip in them are not hexadecimal, and nor are decimal numbers.
    is_bits = 2 * digits.count(b"1") > len(digits) - digits.count(b"0")
    is_mostly_digits = 2 * len(digits) > len(text.translate(None, b" \n"))
    if is_bits or not is_mostly_digits or not (_has_letters(digits) or is_marked):
        return None
    if re.match(rb"\s*:", start.text) or max(map(len, words)) == 1:  # Intel HEX, or levels
        return None
    return Numbers(max(mode(map(len, words)), 2))


def _row_of(line: bytes) -> _Row | None:
    address = _ADDRESS.match(line)
    if not address:
        return None
    rest = line[address.end() :]
    tokens = _bare(rest).split()
    words = takewhile(lambda x: len(x) == len(tokens[0]) and not x.translate(None, _DIGITS), tokens)
    return _Row(address[1], bool(address[2]) and rest[:1].isspace(), rest, list(words))


def _listing_of(name: str, text: bytes) -> Listing | None:
    lines = _without_column_numbers(text).strip(b"\n").split(b"\n")[:_JUDGED_LINES]
    maybe_rows = [_row_of(line) for line in lines]
    rows = [row for row in maybe_rows if row and row.words]
    if not rows or not text.translate(None, BLANKS + b"01.eE+"):
        return None
    digits = mode(len(row.words[0]) for row in rows)
    count = median_low(len(row.words) for row in rows[:-1] or rows)
    full_rows = [row for row in rows if len(row.words) >= count]
    all_digits = b"".join(word for row in full_rows for word in row.words[:count])
    sizes = _word_sizes(digits, all_digits)
    address, has_colon = rows[0].address, rows[0].has_colon
    looks_like_address = has_colon or len(address) != digits

    pairs = [(a.address, b.address) for a, b in pairwise(maybe_rows) if a and b and b.words]
    steps = _steps_by_base(pairs)
    if not pairs and sizes and (has_colon or len(address) > max(digits, 5)):
        # No step shows the base. Seven digits are octal from od, but hexadecimal from hexdump.
        if len(address) == 7:
            raise InputError(f"{name} has too few lines to show what its addresses are; {_USE_XXD}")
        steps = {16: count * sizes[0][1]}

    # An address counts bytes. Where the words are surely hexadecimal, it may count them, or lines.
    fits = [(base, size) for size in sizes for base in steps if steps[base] == count * size[1]]
    if looks_like_address and _has_letters(all_digits):
        fits += [(base, size) for size in sizes for base in steps if steps[base] in (1, count)]
    if fits and (len(address) >= 4 or _has_letters(all_digits)):
        address_base, (base, word_bytes) = fits[0]
        width = _width_of_words(full_rows[0], count)
        has_characters = any(row.rest[width:].strip(BLANKS) for row in full_rows)
        listing = Listing(
            address_base,
            steps[address_base],
            count * word_bytes,
            base,
            word_bytes,
            width if has_characters else None,
        )
        if ordered := _with_byte_order(listing, full_rows):
            return ordered
    if steps and looks_like_address and digits > 1:
        raise InputError(
            f"{name}: its lines start with addresses, but it is not clear which bytes follow "
            f"them; {_USE_XXD}"
        )
    return None


def _has_letters(digits: bytes) -> bool:
    """Whether digits cannot be those of decimal numbers, which may have an e."""
    return bool(digits.translate(None, b"0123456789eE"))


def _steps_by_base(pairs: list[tuple[bytes, bytes]]) -> dict[int, int]:
    """Return the step from address to address, for each base in which most steps are that one."""
    steps = {}
    for base in (10, 16, 8):
        try:
            found = [int(second, base) - int(first, base) for first, second in pairs]
        except ValueError:
            continue
        if found and mode(found) > 0 and found.count(mode(found)) >= 0.95 * len(found) - 0.9:
            steps[base] = mode(found)
    return steps


def _word_sizes(digits: int, all_digits: bytes) -> list[tuple[int, int]]:
    """Return each base that words of this length may be in, with their bytes. Likeliest first."""
    sizes = []
    if digits == 8 and not all_digits.translate(None, b"01"):
        sizes.append((2, 1))
    if digits in (3, 6) and not all_digits.translate(None, b"01234567"):
        sizes.append((8, digits // 3))
    return sizes + ([(16, digits // 2)] if digits % 2 == 0 else [])


def _width_of_words(row: _Row, count: int) -> int:
    end = 0
    for word in row.words[:count]:
        end = row.rest.index(word, end) + len(word)
    return end


def _with_byte_order(listing: Listing, rows: list[_Row]) -> Listing | None:
    """Take the order of a word's bytes from the column of characters, or from the tool's habits.

    Returns None if what follows the words is not their characters, and so may be data.
    """
    has_order = 1 < listing.word_bytes <= _WIDEST_WORD
    swapped = replace(listing, is_little_endian=has_order)
    # Only od and hexdump write six or seven digits and no colon. They print the machine's words.
    is_from_od = listing.base == 8 or (len(rows[0].address) in (6, 7) and not rows[0].has_colon)
    if listing.width is not None:
        orders = [swapped, listing] if is_from_od else [listing, swapped]
        return next((each for each in orders if all(each.shows(x.rest) for x in rows)), None)
    if is_from_od or not has_order:
        return swapped
    return replace(listing, unsure_word_bytes=listing.word_bytes)
