"""Batches of notebook runs through papermill, and tables made from them. docs/sweeps.md is the manual."""

from antvrp.sweep.collecting import collect
from antvrp.sweep.folder import read, read_history
from antvrp.sweep.reporting import report
from antvrp.sweep.running import Outcome, run
from antvrp.sweep.statistics import compare, summary
from antvrp.sweep.tables import Table
from antvrp.sweep.user_code import own_problem

__all__ = ["Outcome", "Table", "collect", "compare", "own_problem", "read", "read_history", "report", "run", "summary"]
