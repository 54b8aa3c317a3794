"""Travel, service, windows and limits are added up, so all get one unit. A plain number must have a likely size."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from antvrp.io.cells import units
from antvrp.io.report import Report

# In minutes. A time above its range is still likely if it is less than so many trips from the depot.
_LIKELY = {"time windows": (24, 2880, 20), "maximum duration": (24, 2880, 20), "service times": (0.99, 179, 1)}
_TRIPS_WITHOUT_UNIT = 15  # times as many, since seconds may then be right
UNIX_TIMES = 1e9  # seconds


@dataclass(frozen=True)
class Times:
    unit: str | None  # of the instance, if anything names it
    told: str | None  # --time-unit
    trip: float  # the usual travel time from the depot; NaN if no size is to be doubted
    report: Report

    def converted(self, what: str, values: Any, own_unit: str | None) -> Any:
        unit = own_unit or self.told
        if unit is None and self.trip > 0:
            self._doubt(what, np.extract(np.isfinite(values) & (values > 0), values))
        if unit is None or self.unit in (None, unit):
            return values
        self.report.note(f"{what}: converted from {unit} to {self.unit}")
        return values * units.SECONDS_IN[unit] / units.SECONDS_IN[self.unit or unit]

    def _doubt(self, what: str, values: np.ndarray) -> None:
        advice = "name the unit with --time-unit seconds, minutes or hours"
        like_clock = (values >= 500) & (values <= 2400) & (values % 100 < 60) & (values % 5 == 0)
        if what == "time windows" and len(values) > 3 and like_clock.all():
            self.report.warn(f"830 in a window is read as a plain number; write 08:30, or {advice}")
        elif len(values) and not self._is_likely(what, values):
            read_as = f"read as {self.unit or 'plain numbers'}, and a usual trip takes {self.trip:.4g}"
            self.report.warn(f"the size of the {what} is unlikely: they are {read_as}; {advice}")

    def _is_likely(self, what: str, values: np.ndarray) -> bool:
        size = np.median(values) if what == "service times" else values.max()
        if size > UNIX_TIMES and self.unit in (None, "seconds"):
            size = max(np.ptp(values), 3600)
        least, most, trips = _LIKELY[what]
        if self.unit is None:
            is_short = what == "time windows" and size <= least < 4 * self.trip  # hours of the day
            return not is_short and (size <= most or size < trips * _TRIPS_WITHOUT_UNIT * self.trip)
        minutes = size * units.SECONDS_IN[self.unit] / 60
        return bool(least < minutes and (minutes <= most or size < trips * self.trip))
