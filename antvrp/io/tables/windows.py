"""Time windows in a table: which columns hold them, and what their cells mean."""

import math
import re
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from antvrp.io.cells import clock, numbers, units
from antvrp.io.cells.clock import Moment
from antvrp.io.cells.grid import Unreadable, text_of
from antvrp.io.draft import Draft
from antvrp.io.report import Report
from antvrp.io.tables import columns
from antvrp.io.tables.table import Table
from antvrp.model import InputError

ROLES = ("earliest", "latest", "window")
_ABOUT = "(t|eta|time|times|window|windows|tw|delivery|deliver|service|slot|hours|visit|arrival|arrive|at|of|receiving|"
_ABOUT += "appointment|available|business|shop|store|zeit|fenster|liefer|lieferung|uhr)*"
_NAMES = {
    "earliest": "earliest(start)?|early|ready|start|begin|from|open(s|ing)?(from)?|notbefore|(?<!not)after"
    "|min|lb|ab|von",
    "latest": "latest(start)?|late|due(date)?|deadline|end|(open)?(to|until|till)|clos(e|es|ed|ing)|notafter"
    "|(?<!not)before|by|max|ub|bis",
    "window": "window|tw|slot|(open|opening|business|delivery|receiving)(hours|times)|zeitfenster|offnungszeit(en)?",
}
# With plain numbers in it, a column needs such a name, or a partner for the window's other end.
_SURE = re.compile("window|tw|earliest|latest|ready|due|deadline|(open|clos).*time|fenster|slot|hours")
_NO_LIMIT = {"any", "anytime", "allday"}
_DAWN, _NOON, _EVENING, _DAY = 360, 720, 1080, 1440


def find_roles(table: Table) -> None:
    """Add the columns of the windows. A name such as "from" only counts if its cells bear it out."""
    roles, taken = dict(table.roles), {*table.roles.values(), *table.ignored, *table.listed("note")}
    found: dict[str, list[int]] = {role: [] for role in ROLES}
    for column, name in enumerate(table.header):
        plain, cells = _plain(name), table.column(column)
        is_window = re.fullmatch(f"(time|delivery)?({_NAMES['window']})s?", plain) and any(cell != "" for cell in cells)
        if column in taken or not (is_window or any(map(_could_be_time, cells))):
            continue
        fitting = [role for role in ROLES if re.fullmatch(f"{_ABOUT}({_NAMES[role]}){_ABOUT}", plain)]
        if is_window or (plain and (fitting or re.fullmatch(_ABOUT, plain)) and any(map(_is_range, cells))):
            fitting = ["window"]
        if fitting and fitting[0] not in roles:
            found[fitting[0]].append(column)

    is_pair = all(found[role] or role in roles for role in ROLES[:2])
    for role, candidates in found.items():
        candidates = [column for column in candidates if _is_borne_out(table, column, is_pair)]
        if len(candidates) > 1:
            rivals = " and ".join(map(table.name, candidates))
            raise InputError(f"the columns {rivals} could each be the {role} time; choose with --column {role}=NAME")
        is_settled = "window" in roles if role != "window" else bool(table.roles.keys() & ROLES[:2])
        if candidates and not is_settled:
            table.roles[role] = candidates[0]


def _is_borne_out(table: Table, column: int, is_pair: bool) -> bool:
    plain = _plain(table.header[column])
    if _SURE.search(plain) or (is_pair and plain not in ("min", "max")):
        return True
    moments = (clock.moment(part) for cell in table.column(column) for part in (cell, *(clock.ends(cell) or ())))
    return any(moment and (moment.day is None or moment.minutes) for moment in moments)  # a date alone is no window


def _plain(name: Any) -> str:
    """The hours in "opening hours" are no unit."""
    return columns.simple(name) if re.fullmatch(_NAMES["window"], columns.simple(name)) else units.without_unit(name)


def _is_range(cell: Any) -> bool:
    return clock.moment(cell) is None and all(clock.ends(cell) or [""])


def _could_be_time(cell: Any) -> bool:
    return isinstance(cell, Unreadable) or any(c.isdigit() for c in text_of(cell))


def add_windows(draft: Draft, table: Table, mark: str | None) -> None:
    """They have NaN for no limit."""
    labels, depot, report = draft.fields["labels"], draft.depot, table.report

    def where(at: int) -> str:
        return f"row {table.rows[at].number}: the time window of {labels[at]}"

    cells = [_ends(table, at, at == depot, where(at)) for at in range(len(labels))]
    if any(re.fullmatch(r"0\d[0-5]\d", text_of(cell)) for pair in cells for cell in pair):  # 0900
        cells = [[re.sub(r"^([0-2]\d)([0-5]\d)$", r"\1:\2", text_of(cell)) for cell in pair] for pair in cells]
    plain = [(row.number, c) for row, pair in zip(table.rows, cells, strict=True) for c in pair if numbers.is_number(c)]
    mark = mark or numbers.decimal_mark([plain], table.separator)
    times, moments = np.full((len(cells), 2), math.nan), {}
    for (at, end), _ in np.ndenumerate(times):
        cell = cells[at][end]
        if moment := clock.moment(cell):
            moments[at, end] = moment
        elif numbers.is_number(cell) and (number := numbers.reading(cell, mark)) is not None:
            times[at, end] = number
        elif cell != "":
            fault = cell.why if isinstance(cell, Unreadable) else f"{text_of(cell)!r}, which is no time"
            raise InputError(f"{where(at)} has {fault}; for no limit, leave the cell empty")
    if not moments:
        named = (table.unit(role, units.SECONDS_IN) for role in ROLES if role in table.roles)
        draft.fields["time_windows"], draft.window_unit = times, next(filter(None, named), None)
        return
    if len(bare := np.argwhere(np.isfinite(times) & (times != 0))):
        at, end = bare[0]
        raise InputError(f"{where(at)} has the number {text_of(cells[at][end])} among clock times; write it as 08:30")
    times = np.fmax(in_minutes(moments, len(labels), depot, report), times)  # a plain 0 stays
    if np.isnan(times[depot, 0]) and np.isnan(times[:, 0]).sum() > 1:
        report.warn("the depot has no opening time, so vehicles may leave at 00:00; give its row a time window")
    draft.fields |= {"time_windows": times, "clock_times": True}
    draft.window_unit = "minutes"


def _ends(table: Table, at: int, is_depot: bool, where: str) -> list[Any]:
    """The two cells of a row's window, with "" for no limit."""

    def cell_of(role: str) -> Any:
        cell = table.rows[at].cell(table.roles[role]) if role in table.roles else ""
        is_open = isinstance(cell, str) and columns.simple(cell) in _NO_LIMIT
        return "" if is_open or (is_depot and numbers.is_blank(cell)) else cell

    both = cell_of("window")
    if both == "":
        return [cell_of("earliest"), cell_of("latest")]
    if ends := clock.ends(both):
        return ends
    if len(re.findall(r"\d\s*[-–]\s*\d", text_of(both))) > 1:
        raise InputError(f"{where} is {text_of(both)!r}, but several windows for one stop are not supported; keep one")
    raise InputError(f"{where} is {text_of(both)!r}; write it as 08:00-09:30, or leave the cell empty for no limit")


def in_minutes(moments: dict[tuple[int, int], Moment], stops: int, depot: int, report: Report) -> np.ndarray:
    """``moments`` are by the stop and the end of its window. The windows have NaN for no limit."""
    windows, days = np.full((stops, 2), np.nan), {moment.day for moment in moments.values()}
    if None not in days and not any(moment.minutes for moment in moments.values()):
        raise InputError("the time windows are dates without a time; to plan without them, pass --column ignore=NAME")
    if len(days - {None}) < 2:
        windows[tuple(np.transpose(list(moments)))] = [moment.minutes for moment in moments.values()]
        windows[windows[:, 1] == 0, 1] = _DAY
        return through_the_night(windows, depot, report)
    exact = {at: day + timedelta(minutes=time) for at, (time, day) in moments.items() if isinstance(day, datetime)}
    if len(exact) < len(moments) or len({time.tzinfo is None for time in exact.values()}) > 1:
        raise InputError("write each time of the windows with its date, as 2026-03-02 08:30, and all or none in a zone")
    zone = exact.get((depot, 0), min(exact.values())).tzinfo
    local = {at: time.astimezone(zone) if zone else time for at, time in exact.items()}
    if zone:
        report.note(f"clock times are those of the time zone {zone}")
    midnight = min(local.values()).replace(hour=0, minute=0, second=0, microsecond=0)
    windows[tuple(np.transpose(list(local)))] = [(time - midnight) / timedelta(minutes=1) for time in local.values()]
    is_one_day = len({time.date() for time in exact.values()}) == 1 or np.nanmax(windows) <= _DAY
    if not is_one_day and not np.ptp(windows[depot]) <= _DAY:
        advice = "for one day, keep only its rows, or give the depot a window of 24 hours at most"
        report.warn(f"the windows lie on several days, and the day after {midnight:%Y-%m-%d} starts at 24:00; {advice}")
    return windows


def through_the_night(windows: np.ndarray, depot: int, report: Report) -> np.ndarray:
    """If the depot works past midnight, each window lies on the day on which it shares more time with the depot's."""
    starts, ends = windows.T
    could_be_pm = (starts < _NOON + 60) & (ends <= _DAWN)  # as in 8:00-5:00
    is_overnight = (ends < starts) & (could_be_pm | ((ends < _NOON) & (starts >= _NOON + 60)))  # else it is a mistake
    if np.any(is_overnight & could_be_pm):
        report.warn("a window such as 8:00-5:00 is read as ending in the night; write 17:00, or confirm it with 29:00")
    is_overnight[depot] |= ends[depot] < starts[depot] >= _EVENING
    ends[is_overnight] += _DAY
    opens, closes = windows[depot]
    if not (closes > _DAY and opens > 0) and not (np.isnan(closes) and (is_overnight.any() or opens >= _EVENING)):
        windows[is_overnight & (ends - _DAY - opens > closes - starts)] -= _DAY  # its morning fits the day better
        return np.maximum(windows, 0)
    if np.isnan(opens):
        report.warn("windows before noon are taken for the next morning; confirm that with a window for the depot")
    opens = np.nan_to_num(opens, nan=_NOON)
    closes = np.nan_to_num(closes, nan=opens + _DAY)
    windows[(ends - starts >= _DAY - 1) & (np.arange(len(windows)) != depot)] = np.nan  # open all day
    first, last = np.fmin(starts, ends), np.fmax(starts, ends)
    today, tomorrow = (np.minimum(last + day, closes) - np.maximum(first + day, opens) for day in (0, _DAY))
    windows[tomorrow > today] += _DAY
    return windows
