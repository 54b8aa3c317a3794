"""The methods by name, and how a name and parameters become a method that can run."""

from collections import UserDict
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any, ClassVar

from antvrp import savings
from antvrp.methods.colonies import ColonyMethod
from antvrp.methods.insertion import Insertion
from antvrp.methods.method import Method, OwnMethod
from antvrp.model import InputError, Instance, checks
from antvrp.model.instance import ASKED, beyond_the_paper
from antvrp.runtime.references import resolved
from antvrp.runtime.run import Run


@dataclass(frozen=True)
class ClarkeWright(Method):
    honours: ClassVar[tuple[str, ...]] = ASKED

    def search(self, run: Run) -> None:
        run.best = best = savings.clarke_wright(run.instance)
        run.solutions, run.stopped = 1, "finished"
        run.record(best.cost, best.cost, best.cost)


class _Table(UserDict[str, Any]):
    """A method that is given as ``module:class`` is imported when it is first used."""

    def __getitem__(self, name: str) -> Method:
        entry = self.data[name]
        return resolve_name(entry)() if isinstance(entry, str) else entry


_TOUR = (("construction", "tour"), ("local_search", "neighbours"))

_ENTRIES = {
    "sbas": ColonyMethod(),
    "clarke-wright": ClarkeWright(),
    "stochastic-savings": ColonyMethod(alpha=0),
    "savings-ants": ColonyMethod(resort=True, local_search="2-opt"),
    "standard-as": ColonyMethod(construction="nearest-neighbour", rho=0.75, local_search="2-opt"),
    "ant-system": ColonyMethod(
        construction="walk",
        pheromone_rule="all",
        alpha=1,
        beta=1,
        rho=0.9,
        initial_trail=1.0,
        ants=30,
        local_search="none",
        default_iterations=100,
        on_a_salesman=_TOUR,
    ),
    "mmas": ColonyMethod(
        pheromone_rule="max-min",
        alpha=1,
        rho=0.9,
        on_a_salesman=(*_TOUR, ("ants", 25), ("beta", 2), ("rho", 0.8), ("best_every", 1), ("restart_after", 250)),
    ),
    "acs": ColonyMethod(
        pheromone_rule="colony-system", alpha=1, rho=0.9, q0=0.9, ants=10, on_a_salesman=(*_TOUR, ("beta", 2))
    ),
    "d-ants": "antvrp.methods.d_ants:DAnts",
    "exact": "antvrp.methods.exact:Exact",
    "focused": "antvrp.methods.focused:Focused",
}
METHODS = _Table(_ENTRIES)


def default_for(instance: Instance) -> str:
    return "focused" if beyond_the_paper(instance) else "sbas"


def configure(method: Any, parameters: dict[str, Any], **limits: int | None) -> Method:
    """The method with these parameters in place of its defaults. ``limits`` are ``iterations`` and ``threads``."""
    method = resolved("method", method)
    parameters = {name: value if name == "rule" else resolved(name, value) for name, value in parameters.items()}
    if not callable(method) and checks.flag("insert_only", parameters.pop("insert_only", False)):
        checks.choice("method", method, METHODS)  # it takes no part
        if others := [name for name in parameters if name != "initial"]:
            raise InputError(f"insert_only runs no other method, so it takes no {checks.listing(others)}")
        return Insertion().with_parameters(parameters)
    if callable(method):
        set_limits = {name: value for name, value in limits.items() if value is not None}
        return OwnMethod(function=method, given=frozenset(parameters), arguments=parameters, limits=set_limits)
    defaults = METHODS[checks.choice("method", method, METHODS)]
    defaults.refuse_unknown(parameters, method)
    return defaults.with_parameters(parameters)
