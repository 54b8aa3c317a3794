"""Clock times as minutes since the first midnight, across dates, time zones and nights."""

from datetime import datetime, timedelta

import numpy as np

from antvrp.io.cells.clock import Moment
from antvrp.io.report import Report
from antvrp.model import InputError

_DAWN, _NOON, _EVENING, _DAY = 360, 720, 1080, 1440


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
