"""Pictures, in one colour-blind-safe style. Every plot takes ``ax`` and returns it, and changes no global setting."""

from antvrp.plot.animation import animate_construction, animate_trails
from antvrp.plot.charts import gaps, performance_profile
from antvrp.plot.days import timeline
from antvrp.plot.histories import convergence
from antvrp.plot.maps import savings, subtours, trails
from antvrp.plot.route_map import routes
from antvrp.plot.steps import construction_step, graft, move
from antvrp.plot.style import COLOURS, panels

__all__ = [
    "COLOURS",
    "animate_construction",
    "animate_trails",
    "construction_step",
    "convergence",
    "gaps",
    "graft",
    "move",
    "panels",
    "performance_profile",
    "routes",
    "savings",
    "subtours",
    "timeline",
    "trails",
]
