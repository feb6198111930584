"""Tables as editors and spreadsheets save them, cut into columns of text."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from verified.formats.headings import heading_of
from verified.formats.json_text import collector_paused
from verified.model.errors import InputError, LimitError, quoted
from verified.model.evaluate import exact
from verified.model.syntax import DECIMAL

_MOST_TITLE_ROWS = 30
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;]*', re.IGNORECASE)
_ENCLOSED = re.compile(r'"[^"]*+"|\([^()]*+\)')
_NUMBER_THEN_WORD = re.compile(rf'"?{DECIMAL}"? +["\w.√(]')
_NUMBER = re.compile(rf"[-+]?{DECIMAL}")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_FEW_ROWS = 4


@dataclass(frozen=True)
class Sheet:
    """`names` has a heading for each column, or is empty. `place` names a row in a message."""

    names: list[str]
    columns: list[list[Any]]
    place: Callable[[int], str]
    titles: list[str] = field(default_factory=list)
    separator: str = ""
    remarks: list[str] = field(default_factory=list)


def parse_sheet(text: str, is_key: Callable[[str], bool] | None = None) -> Sheet:
    """`is_key` recognises the names that begin rows, in a table whose rows must be named."""
    with collector_paused():
        numbers, lines, separator = _lines(text)
        separator = separator or _separator(lines, keyed=is_key is not None)
        rows = _cells(numbers, lines, separator)
        numbers, rows = [number for number, row in zip(numbers, rows, strict=True) if any(row)], list(filter(any, rows))
        start = _first_data_row(rows, is_key or (lambda _: False))
        if start == len(rows):
            raise InputError("the table has no rows of numbers; add them, one a line")
        names, titles = _split_preamble(rows[:start], rows[start])
        skipped = [number for number, row in zip(numbers, rows[:start], strict=False) if row is not names]
        remarks = [f"skipped {len(skipped)} line(s) of titles, up to line {skipped[-1]}"] if skipped else []
        numbers, rows = numbers[start:], rows[start:]
        if is_key is None and separator in ", " and _is_one_column(names, rows, separator, numbers[0], remarks):
            rows, separator = [[separator.join(filter(None, row))] for row in rows], "\n"
        columns = list(map(list, zip_longest(*rows, fillvalue="")))
    return _trimmed(Sheet(names, columns, lambda row: f"line {numbers[row]}", titles, separator, remarks))


def _lines(text: str) -> tuple[list[int], list[str], str]:
    """The lines that count, with their numbers, and the separator if a first line names it for Excel."""
    numbers: list[int] = []
    lines: list[str] = []
    separator, in_preamble = "", True
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip()
        if in_preamble and not lines and (stated := _SEPARATOR_LINE.fullmatch(line.strip(" "))):
            separator = stated[1]
            continue
        if bare.startswith("#") and in_preamble:
            # numpy.savetxt writes the header as a comment. Any other comment is dropped; #N/A is a cell.
            line = bare.lstrip("# ")
            if not all(map(heading_of, re.split(r"[,;\t]", line))) and not all(map(heading_of, line.split())):
                line = bare if re.match(r"#[A-Z/0]+[!?]?(?:$|[,;\t])", bare) else ""
        elif bare.startswith(("# ", "```")) or bare == "#":
            continue
        if line.strip(' \t\xa0,;"'):
            in_preamble = in_preamble and not _NUMBER.match(line.lstrip(' "'))
            numbers.append(number)
            lines.append(line)
    return numbers, lines, separator


def _separator(lines: list[str], keyed: bool) -> str:
    """Judged by the last lines, since titles may hold anything. "\\n" stands for a single column."""
    bare = [_ENCLOSED.sub("0", _ENCLOSED.sub("0", line)).strip(" ") for line in lines[-2:] if line]
    if not bare:
        return "\n"
    last = bare[-1]
    if ";" in last:
        return ";"
    if "\t" in last.strip() and not re.search(r",\t|\t,", last):
        return "\t"
    if _NUMBER_THEN_WORD.match(last) and not re.search(r", |,[^0-9]", last):
        return " "
    if "," in last or any(re.match(r"\s*[0-9]+,", line) for line in lines):
        return ","
    return " " if keyed else "\t" if all("\t" in line for line in bare) else "\n"


def _cells(numbers: list[int], lines: list[str], separator: str) -> list[list[str]]:
    if separator == "\n":
        return [[line.strip().rstrip(",;").removeprefix('"').removesuffix('"').strip()] for line in lines]
    if separator == " ":
        lines = [" ".join(line.split()) for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    try:
        rows = [list(map(str.strip, row)) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {numbers[reader.line_num - 1]}: {error}; close the quote or shorten the cell") from None
    if len(rows) < len(lines):
        number = next((number for number, line in zip(numbers, lines, strict=True) if line.count('"') % 2), numbers[0])
        raise InputError(f"line {number}: a quote is not closed; keep each cell on one line")
    return rows


def _first_data_row(rows: list[list[str]], is_key: Callable[[str], bool]) -> int:
    """Data follow the last heading above them. Without one, they begin at the first number."""
    start = first_number = None
    for position, row in enumerate(rows[: _MOST_TITLE_ROWS + 1]):
        if any(map(_is_number, row)):
            first_number = position if first_number is None else first_number
            leading = next(filter(None, row))
            if start is not None or _is_number(leading) or is_key(leading):
                break
        elif any(map(heading_of, row)):
            start = position + 1
        elif is_key(row[0]):
            first_number = position if first_number is None else first_number
            break
    if start is not None:
        return start
    return min(len(rows), _MOST_TITLE_ROWS) if first_number is None else first_number


def _is_number(cell: str) -> bool:
    try:
        exact(with_decimal_point(cell))
    except LimitError:
        return True
    except InputError:
        return cell.lower().lstrip("+-") in ("nan", "inf", "infinity") or cell.startswith("#")
    return True


def _split_preamble(preamble: list[list[str]], data: list[str]) -> tuple[list[str], list[str]]:
    """The column names, and the other text above the data."""
    if preamble and (any(map(heading_of, preamble[-1])) or len(preamble[-1]) == len(data)):
        lone_title = len(list(filter(None, preamble[-1]))) == 1 < len(list(filter(None, data))) - 1
        if not lone_title:
            return preamble[-1], [" ".join(row) for row in preamble[:-1]]
    return [], [" ".join(row) for row in preamble]


def _is_one_column(names: list[str], rows: list[list[str]], separator: str, line: int, remarks: list[str]) -> bool:
    """Whether rows such as `2,5` or `2 pi` are single values, and not a face and its value."""
    joinable = re.compile(r"[0-9]" if separator == "," else r"[^-+.0-9]")
    split = [row for row in rows if any(row[1:])]
    if not split or len(list(filter(None, names))) > 1:
        return False
    if not all(not any(row[2:]) and row[0].isdecimal() and joinable.match(row[1]) for row in split):
        return False
    if separator == "," and any("." in cell for row in rows for cell in row):
        return False
    if separator == "," and not all(
        re.fullmatch(r"[0-9]+(?:[eE][-+]?[0-9]+)?\s*(?:\*?\s*(?:pi|π))?", row[1]) for row in split
    ):
        return False
    example, leading = quoted(separator.join(split[0][:2])), {row[0] for row in rows}
    is_numbering = len(split) == len(rows) and leading == set(map(str, range(len(rows))))
    if is_numbering and len(rows) > _FEW_ROWS:
        remarks.append(f"read rows such as {example} as a face and its value")
        return False
    repeats = len(rows) - len(leading)
    far_from_numbering = any(len(number) > len(str(len(rows))) for number in leading) or repeats > 1 + len(rows) // 4
    from_one = leading == set(map(str, range(1, len(rows) + 1)))
    if far_from_numbering or (any(map(heading_of, names)) and not is_numbering and not from_one):
        remarks.append(f"read rows such as {example} as one number")
        return True
    raise InputError(
        f"line {line}: ambiguous, since {example} may be one number, or a face and its value; add a header of two "
        "names such as `face,target`, or write single numbers as 2.5 and 2*pi"
    )


def _trimmed(sheet: Sheet) -> Sheet:
    """Without the columns that are blank, and with a name, perhaps empty, for each of the others."""
    pairs = list(zip_longest(sheet.names, sheet.columns))
    if sheet.names and len(list(filter(None, sheet.names))) > 1:
        for column in sheet.columns[len(sheet.names) :]:
            if any(column):
                raise InputError(
                    f"{sheet.place(next(row for row, cell in enumerate(column) if cell))} has more cells than the "
                    "header; write decimals with a point, and put a cell that holds the separator in quotes"
                )
    kept = [(name or "", column or [""] * len(sheet.columns[0])) for name, column in pairs if name or any(column or ())]
    names = [name for name, _ in kept] if sheet.names else []
    return Sheet(names, [column for _, column in kept], sheet.place, sheet.titles, sheet.separator, sheet.remarks)


def with_decimal_point(cell: str) -> str:
    return cell if "," not in cell or "atan2" in cell.lower() else _DECIMAL_COMMA.sub(".", cell)


def with_decimal_points(sheet: Sheet, cells: list[str], may_be_thousands: bool) -> list[str]:
    """Read decimal commas, unless they may be thousands separators."""
    if not sheet.separator or "," not in "".join(cells):
        return cells
    pointed = list(map(with_decimal_point, cells))
    changed = [row for row, cell in enumerate(cells) if cell != pointed[row]]
    if not changed:
        return cells
    place, example = sheet.place(changed[0]), quoted(cells[changed[0]])
    if (other := next((row for row, cell in enumerate(cells) if "." in cell), None)) is not None:
        raise InputError(
            f"{place}: {example} has a comma, but {quoted(cells[other])} on {sheet.place(other)} has a point; "
            "use one decimal sign, and no thousands separators"
        )
    if may_be_thousands and sheet.separator != ";" and all(_THOUSANDS.fullmatch(cells[row]) for row in changed):
        raise InputError(f"{place}: ambiguous, since the comma in {example} may mark thousands; write a decimal point")
    return pointed
