"""How a kernel asks an instance's route rules about a route.

It puts the route together with :func:`add_stop`, and calls :func:`ask`. A kernel cannot raise an error with the
user's line in it. So a route on which a rule fails is kept, and :func:`report_failure` later calls the rule in Python.

Without rules, ``rules`` is None. numba then leaves out the code that would use them.
"""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from antvrp.kernels.rules.windows_rule import windows_rule
from antvrp.model import InputError, Instance
from antvrp.model.rules import RuleProblem, Verdict
from antvrp.runtime.jit import AS_PYTHON, inline
from antvrp.runtime.rule_compiler import CompiledRule, call_rule

MOST_EXCESS = 1e12  # of one rule; an infinite excess counts as this


class Rules(NamedTuple):
    """The compiled rules, and one thread's room for asking them."""

    addresses: np.ndarray  # [kind of vehicle, rule]
    scales: np.ndarray  # the factor for each rule's excess
    numbers: np.ndarray  # of each node, as the rules know it
    route: np.ndarray
    answer: np.ndarray
    failed: np.ndarray  # the length of the first route on which a rule failed, its kind of vehicle, and its customers


class _Compiled:
    """The rules of one instance, which its parts share. It must not refer to the instance, or that would live on."""

    def __init__(self, instance: Instance, with_windows: bool) -> None:
        book = instance.rulebook
        self._rules = [CompiledRule(rule, book.problem, book.vehicles) for rule in book.rules]
        if with_windows:
            self._rules.insert(0, CompiledRule(*windows_rule(book)))
        by_rule = np.array([rule.addresses for rule in self._rules], object if AS_PYTHON else np.int64)
        self.addresses, self._size = by_rule.transpose(1, 0, 2).copy(), len(book.problem.demand)
        self.of_thread: dict[int, Rules] = {}
        self.earlier: _Compiled | None = None  # a solve on another thread may still use its addresses

    def for_this_thread(self) -> Rules:
        if (thread := threading.get_ident()) not in self.of_thread:
            route, failed = np.zeros((2, self._size + 8), np.int64)
            answer = np.zeros(16)  # so long that no two threads write to one cache line
            self.of_thread[thread] = Rules(self.addresses, np.ones(len(self._rules)), route[:0], route, answer, failed)
        return self.of_thread[thread]


_compiled: WeakKeyDictionary[RuleProblem, dict[bool, _Compiled]] = WeakKeyDictionary()


def compile_rules(instance: Instance, with_windows: bool) -> None:
    """Have the rules ready as they are now. ``with_windows``, the instance's time windows are one more rule."""
    book = instance.rulebook
    with_windows &= instance.time_windows is not None
    if instance.n and book.rules:
        book.verdicts([1], 0)  # Python's messages are clearer than numba's
    if book.rules or with_windows:
        known, fresh = _compiled.setdefault(book.problem, {}), _Compiled(instance, with_windows)
        earlier = known.setdefault(with_windows, fresh)
        if not np.array_equal(earlier.addresses[..., 0], fresh.addresses[..., 0]):  # a rule has changed
            known[with_windows], fresh.earlier = fresh, earlier


def rules_of(instance: Instance, with_windows: bool = True) -> Rules | None:
    """For use on this thread."""
    with_windows &= instance.time_windows is not None
    if not (instance.rules or with_windows):
        return None
    book = instance.rulebook
    if with_windows not in _compiled.get(book.problem, {}):
        compile_rules(instance, with_windows)
    rules = _compiled[book.problem][with_windows].for_this_thread()
    return rules._replace(addresses=rules.addresses[book.first_kind :], numbers=book.numbers)


def report_failure(instance: Instance) -> None:
    """Raise an error if a rule has failed in a kernel."""
    if not instance.rules:
        return
    book = instance.rulebook
    for compiled in list(_compiled.get(book.problem, {}).values()):
        for rules in list(compiled.of_thread.values()):
            if length := rules.failed[0]:
                kind, stops = book.first_kind + rules.failed[1], rules.failed[2 : 2 + length].copy()
                rules.failed[0] = 0
                for rule in book.rules:
                    book.ask(rule, stops, kind)
                cause = "fails when it is compiled, but not in Python; it may use only its arguments and constants"
                cause += ", and must not use // or % with a whole number that is 0"
                raise InputError(f"{book.about(book.rules[0], stops)}{' or another' * (len(book.rules) > 1)} {cause}")


@inline
def add_stop(rules: Rules | None, length: int, node: int) -> int:
    """Add a stop to the route that the rules will be asked about. Returns its new length."""
    if rules is not None:
        rules.route[np.uint64(length)] = rules.numbers[node]
    return length + 1


@inline
def add_stops(rules: Rules | None, length: int, stops: np.ndarray, first: int, end: int) -> int:
    """The same for ``stops[first:end]``."""
    for at in range(first, end):
        length = add_stop(rules, length, stops[np.uint64(at)])
    return length


@inline
def ask(rules: Rules | None, length: int, kind: int) -> Verdict:
    """The sums over all rules, for the first ``length`` customers in ``rules.route``.

    A route without a vehicle is judged with the last kind.
    """
    if rules is None:
        return Verdict(0.0, 0.0)
    kind = min(kind, len(rules.addresses) - 1)
    extra = excess = 0.0
    for rule in range(len(rules.scales) if length else 0):
        # After a failure no rule is asked, since an endless loop would take its seconds on each further route.
        if rules.failed[0] or call_rule(rules.addresses[kind, rule], rules.route, length, rules.answer):
            _keep_failure(rules, length, kind)
            return Verdict(0.0, MOST_EXCESS)
        extra += rules.answer[0]
        excess += min(rules.scales[rule] * rules.answer[1], MOST_EXCESS)
    return Verdict(extra, excess)


@inline
def _keep_failure(rules: Rules, length: int, kind: int) -> None:
    if rules.failed[0] == 0:
        for at in range(length):
            rules.failed[2 + at] = rules.route[at]
        rules.failed[1] = kind
        rules.failed[0] = length
