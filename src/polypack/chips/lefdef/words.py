"""The words of a LEF or DEF file. Places are offsets into its text, and become line numbers only in messages."""

import re
from collections.abc import Collection
from math import isfinite

from polypack.model.errors import InputError, bad, quoted, suggest

# Comments, quoted strings and DEF's HISTORY hold nothing that is read, but may hold any sign.
# Each alternative begins with one plain sign, which lets the search skip ahead.
_UNREAD = re.compile(
    r'#(?<![^\s;]#)[^\r\n]*|"(?<!\S")(?:[^"\\]|\\.)*+"|;[ \t]*+HISTORY\s[^;]*|\n[ \t]*+HISTORY\s[^;]*',
    re.ASCII | re.DOTALL,
)
_ODD_BLANKS = "\x1a\xa0\u202f\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x200C)))
_WORD = re.compile(r"[^\s;]+|;", re.ASCII)
_OPENS_A_LINE = re.compile(r"\n[ \t]*+(\S+)", re.ASCII)
_LARGEST = 2**31  # of the numbers in either format


def _blanked(found: re.Match[str]) -> str:
    return (found[0][0] if found[0][0] in ";\n" else " ").ljust(len(found[0]))


class Words:
    def __init__(self, text: str, place: str) -> None:
        self.text = text
        for blank in _ODD_BLANKS:
            text = text.replace(blank, " ")
        self.plain = _UNREAD.sub(_blanked, text)  # of the same length
        self.place = place
        self.start = 0  # of the word that was read last
        self.at = 0  # where reading goes on

    def next(self) -> str:
        """An empty word ends the text."""
        if found := _WORD.search(self.plain, self.at):
            self.start, self.at = found.span()
        return found[0] if found else ""

    def needed(self, awaited: str) -> str:
        if word := self.next():
            return word
        raise self.cut_off(awaited)

    def rest_of_statement(self, keywords: Collection[str] = ()) -> list[str]:
        """`keywords` begin statements here. One that opens a line of this statement tells of a lost ";"."""
        end = self.plain.find(";", self.at)
        if end < 0:
            raise self.cut_off('the ";" of its last statement')
        rest, self.at = self.plain[self.at : end], end + 1
        if "\n" in rest and any(word in keywords or word == "END" for word in _OPENS_A_LINE.findall(rest)):
            raise self.error('this statement lacks its ";"', "Add it.")
        return rest.split()

    def skip_past(self, *closing: str) -> int:
        """Returns where these words begin."""
        wanted = [word.upper() for word in closing]
        for found in re.compile(closing[0], re.IGNORECASE | re.ASCII).finditer(self.plain, self.at):
            self.at = found.start()
            begins_a_word = self.plain[self.at - 1] in " \t\r\n;"
            if begins_a_word and all(self.next().upper() == word for word in wanted):
                return found.start()
        raise self.cut_off(quoted(" ".join(closing)))

    def numbers(self, words: list[str], count: int, form: str) -> list[float]:
        found = [self.number(word, form) for word in words[:count]]
        if len(found) < count:
            raise self.error("a number is missing", f"Write: {form}")
        return found

    def number(self, word: str, form: str) -> float:
        try:
            value = float(word)
        except ValueError:
            raise self.error(f"a number is needed in place of {quoted(word)}", f"Write: {form}") from None
        if not isfinite(value) or abs(value) > _LARGEST:
            raise self.error(f"{quoted(word)} is beyond the format's 32 bits", "Check the number and its unit.")
        return value

    def where(self, offset: int | None = None) -> str:
        line = self.text.count("\n", 0, self.start if offset is None else offset) + 1
        return f"{self.place}, line {line}"

    def error(self, cause: str, fix: str) -> InputError:
        return bad(self.where(), cause, fix)

    def unknown(self, word: str, where: str, known: Collection[str]) -> InputError:
        return self.error(f"{quoted(word)} is no keyword that polypack knows {where}", suggest(word, sorted(known)))

    def cut_off(self, awaited: str) -> InputError:
        end = len(self.text.rstrip())
        return bad(self.where(end), f"the file ends before {awaited}", "If it was cut off, get a fresh copy.")
