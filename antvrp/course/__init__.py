"""What only the chapters of the course need: exercises, pictures and measured runs."""

from antvrp.course import draw, require
from antvrp.course.ant_playground import playground, show_ant_system
from antvrp.course.exercises import check, check_exercise
from antvrp.course.measured_runs import at_hand, measured
from antvrp.course.replication import Replication
from antvrp.course.showing import animation, as_text, compared, keep, say, slider, table
from antvrp.sweep.statistics import difference, interval

__all__ = [
    "Replication",
    "animation",
    "as_text",
    "at_hand",
    "check",
    "check_exercise",
    "compared",
    "difference",
    "draw",
    "interval",
    "keep",
    "measured",
    "playground",
    "require",
    "say",
    "show_ant_system",
    "slider",
    "table",
]
