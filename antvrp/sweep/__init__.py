"""Batches of notebook runs through papermill, and tables made from them. docs/sweeps.md is the manual."""

from antvrp.sweep.collecting import collect
from antvrp.sweep.folder import read, read_history
from antvrp.sweep.own_problems import own_problem
from antvrp.sweep.reporting import report
from antvrp.sweep.running import Outcome, run
from antvrp.sweep.statistics import compare, summary
from antvrp.sweep.tables import Table

__all__ = ["Outcome", "Table", "collect", "compare", "own_problem", "read", "read_history", "report", "run", "summary"]
