"""Travel, service, windows and limits are added up, so all get one unit. A plain number must have a likely size."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from antvrp.io.cells import units
from antvrp.io.draft import Draft
from antvrp.io.matrices.stops import Matrix
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables.windows import through_the_night
from antvrp.model import geometry

# In minutes. A time above its range is still likely if it is less than so many trips from the depot.
_LIKELY = {"time windows": (24, 2880, 20), "maximum duration": (24, 2880, 20), "service times": (0.99, 179, 1)}
_TRIPS_WITHOUT_UNIT = 15  # times as many, since seconds may then be right
_UNIX_TIMES = 1e9  # seconds


@dataclass(frozen=True)
class Times:
    unit: str | None  # of the instance, if anything names it
    told: str | None  # --time-unit
    trip: float  # the usual travel time from the depot; NaN if no size is to be doubted
    report: Report

    def converted(self, what: str, values: Any, own_unit: str | None) -> Any:
        unit = own_unit or self.told
        if unit and self.unit and unit != self.unit:
            self.report.note(f"{what}: converted from {unit} to {self.unit}")
            values = values * units.SECONDS_IN[unit] / units.SECONDS_IN[self.unit]
        is_confirmed = own_unit or (self.told and self.told == self.unit)
        if not is_confirmed and self.trip > 0:
            self._doubt(what, np.extract(np.isfinite(values) & (values > 0), values))
        return values

    def _doubt(self, what: str, values: np.ndarray) -> None:
        advice = "name their unit with --time-unit (seconds, minutes or hours), or in a column's name, as (min)"
        is_window = what == "time windows" and len(values) > 2
        digits = np.round(values / 0.6) if self.told == "hours" else values  # 8.30 and 830 both become 830
        like_clock = (digits >= 500) & (digits <= 2400) & (digits % 100 < 60) & ((digits % 5 == 0) | (digits == 2359))
        if is_window and like_clock.all() and (np.any(digits % 25) if self.told == "hours" else not self.told):
            self.report.warn(f"830 or 8.30 in a window is read as a plain number; write 08:30, or {advice}")
        elif len(values) and not self._is_likely(what, values):
            trip = f"{self.trip:.4g} {self.unit or 'units'}"
            read_as = f"read as {self.told or self.unit or 'plain numbers'}, and a usual trip takes {trip}"
            self.report.warn(f"the size of the {what} is unlikely: they are {read_as}; {advice}")

    def _is_likely(self, what: str, values: np.ndarray) -> bool:
        size = np.median(values) if what == "service times" else values.max()
        if size > _UNIX_TIMES / 60 and (self.told or self.unit) in (None, "seconds"):
            size = max(np.ptp(values), 1500)
        least, most, trips = _LIKELY[what]
        if self.unit is None:
            is_short = what == "time windows" and size <= least < 4 * self.trip  # hours of the day
            return not is_short and (size <= most or size < trips * _TRIPS_WITHOUT_UNIT * self.trip)
        minutes = size * units.SECONDS_IN[self.unit] / 60
        return bool(least < minutes and (minutes <= most or size < trips * self.trip))


def bring_to_one_unit(draft: Draft, values: dict[str, Any], durations: Matrix | None, options: Options) -> Times:
    """That unit is minutes with a speed, and else the first that is named."""
    of_travel = durations.unit if durations and durations.unit in units.SECONDS_IN else None
    named = (values.get("speed") and "minutes", draft.window_unit, draft.time_unit, options.time_unit, of_travel)
    times = Times(next(filter(None, named), None), options.time_unit, np.nan, draft.report)
    if durations is not None:
        values["durations"] = times.converted("durations", durations.values, of_travel)
    if draft.is_table:
        times = replace(times, trip=_usual_trip(values, draft.depot))
    if durations is not None and times.unit == "minutes" and not (of_travel or times.told) and times.trip > 600:
        draft.report.warn(f"a usual trip is read as {times.trip:.0f} minutes; name the unit with --time-unit")
    for name, what, unit in (
        ("time_windows", "time windows", draft.window_unit),
        ("service_times", "service times", draft.time_unit),
        ("max_duration", "maximum duration", None),
    ):
        if values.get(name) is not None and np.any(values[name]):
            values[name] = times.converted(what, values[name], unit)
    is_converted = options.time_unit in ("seconds", "hours") and not draft.window_unit and values.get("speed")
    if is_converted and (windows := values.get("time_windows")) is not None:  # else 28800 would come back as 480
        values["clock_times"] = True
        if (first := windows.min(where=windows > _UNIX_TIMES / 60, initial=np.inf)) < np.inf:
            values["time_windows"] = np.maximum(windows - first // 1440 * 1440, 0)
            draft.report.note("the windows count seconds since 1970, so the plan's clock times are in UTC")
        values["time_windows"] = through_the_night(values["time_windows"], draft.depot, draft.report)
    return times


@np.errstate(all="ignore")  # unusable values are reported when the instance is built
def _usual_trip(values: dict[str, Any], depot: int) -> float:
    metric, speed = values.get("metric", "euclidean"), values.get("speed")
    if (matrix := values.get("durations", values.get("distances"))) is not None:
        trips = matrix[depot]
    else:
        points = geometry.cartesian(values.get("coordinates", np.zeros((depot + 1, 2))), metric)
        trips = geometry.between(points, np.array(depot), np.arange(len(points)), metric)
    return float(np.median(trips)) * (60 / speed if speed else 1)
