"""Route rules on linked routes. A route's depot holds what the rules last said of it."""

import numpy as np

from antvrp.kernels.rules.asking import add_stop, ask
from antvrp.kernels.tours import NODE
from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData, log_change
from antvrp.model.rules import Verdict
from antvrp.runtime.jit import inline, kernel

_LEAST_EXCESS = 0.02  # comes on top of any excess, so that the penalty for a tiny one is felt too


@inline
def verdict_with(data: ProblemData, links: np.ndarray, route: int, kind: int, c: int, a: int) -> Verdict:
    """For the route with c after a, in the subproblem's scales. If a is on another route, for the route as it is."""
    length, node = 0, NODE(route)
    while True:
        if node == a:
            length = _write_node(data, c, length)
        node = links[node].next
        if node == route:
            break
        length = _write_node(data, node, length)
    return _scaled(data, length, kind)


@inline
def verdict_backwards(data: ProblemData, links: np.ndarray, route: int) -> Verdict:
    """Only for a subproblem without stretches."""
    length, node = 0, links[route].prev
    while node != route:
        length = add_stop(data.rules, length, node)
        node = links[node].prev
    return _scaled(data, length, kind_of(data, links, route))


@inline
def verdict_on(data: ProblemData, links: np.ndarray, route: int, kind: int) -> Verdict:
    return verdict_with(data, links, route, kind, 0, len(links))


@inline
def kind_of(data: ProblemData, links: np.ndarray, route: int) -> int:
    return int(np.int64(links[route].kind)) if data.has_fleet else 0


@inline
def ask_again(data: ProblemData, linked: LinkedRoutes, route: int) -> None:
    """After the route or its vehicle has changed."""
    log_change(linked, route)
    totals = linked.now[route]
    totals.extra, totals.excess = verdict_on(data, linked.now, route, kind_of(data, linked.now, route))


@kernel
def extra_costs(data: ProblemData, sequence: np.ndarray, extra: np.ndarray) -> None:
    """Fill ``extra`` with those of the sequence's routes."""
    r = length = 0
    for node in sequence:
        if node >= 0:
            length = _write_node(data, node, length)
        else:
            extra[r] = _scaled(data, length, -1 - node).extra
            r, length = r + 1, 0


@inline
def _write_node(data: ProblemData, node: int, length: int) -> int:
    """Add the node's customers to the route that the rules will see. Returns its new length."""
    if data.first_customer[len(data.near)] == len(data.near):  # no node is a stretch
        return add_stop(data.rules, length, node)
    for at in range(data.first_customer[node], data.first_customer[node + 1]):
        length = add_stop(data.rules, length, at)
    return length


@inline
def _scaled(data: ProblemData, length: int, kind: int) -> Verdict:
    extra, excess = ask(data.rules, length, kind)
    return Verdict(extra * data.scale, excess + _LEAST_EXCESS if excess > 0 else 0.0)
