"""A direct, weighted or indirect result against its tolerance: the comparison, the doubts and the verdict."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar, cast

import numpy as np

from xlaattest.methods.conformity import Conformity, conformity, within
from xlaattest.methods.direct import DirectResult
from xlaattest.methods.indirect import IndirectResult
from xlaattest.methods.instrument import instrument_limit
from xlaattest.methods.statement import Statement
from xlaattest.methods.verdict import Accepted, Doubt, Judgement, Verdict, WithJudgement, accepted_doubts, judge
from xlaattest.methods.weighted import WeightedResult
from xlaattest.notices import AttestError, NotApplicableError, Notice
from xlaattest.stats.distributions import check_not_negative
from xlaattest.stats.normality import normality_test
from xlaattest.stats.sample import MIN_READINGS, Floats, exceeds

R = TypeVar("R", bound=DirectResult | WeightedResult | IndirectResult)

_MOST_NAMED = 3  # readings in one remark


@dataclass(frozen=True)
class Assessment(WithJudgement, Generic[R]):
    """A result with its verdict, which is None where there is no tolerance or something is in doubt.

    `warnings` start with what affects the verdict. `rule` is the decision rule in words.
    """

    result: R
    judgement: Judgement
    rule: Notice
    warnings: tuple[Notice, ...]

    @property
    def verdict(self) -> Verdict | None:
        return self.judgement.verdict


@dataclass(frozen=True)
class _Tolerance:
    """A missing limit is infinite."""

    low: float
    high: float

    @property
    def given(self) -> bool:
        return math.isfinite(self.low) or math.isfinite(self.high)

    @property
    def width(self) -> float:
        return self.high - self.low

    def compare(self, statement: Statement) -> Conformity | None:
        """None where there is no limit, or no interval to hold against it."""
        try:
            return conformity(*statement.interval, self.low, self.high) if self.given else None
        except NotApplicableError:
            return None

    def leaves_out(self, readings: Floats) -> Floats:
        readings = readings[readings == readings]
        outside: Floats = readings[~within(readings, readings, self.low, self.high)]
        return outside


@dataclass(frozen=True)
class _Findings:
    """What one kind of result adds to the comparison. `cautions` go before all other remarks."""

    doubts: Iterable[Doubt | None] = ()
    obstacles: Iterable[Notice | None] = ()
    cautions: Iterable[Notice | None] = ()
    remarks: Iterable[Notice | None] = ()
    counts_instrument: bool = True


def assess_result(
    result: R,
    limit_low: float | None = None,
    limit_high: float | None = None,
    *,
    accept: Accepted | None = None,
    instrument_error: float | None = None,
    doubts: Iterable[Doubt] = (),
    remarks: Iterable[Notice] = (),
) -> Assessment[R]:
    """The verdict on a result. One limit is enough. `accept` gives the cause for each doubt that is accepted.

    `instrument_error` is the instrument's permissible error, which a direct result's θ must cover.
    `doubts` and `remarks` are what was noticed in the source of the data. They are said even if accepted.
    """
    accept, doubts = accepted_doubts(accept), tuple(doubts)
    tolerance = _Tolerance(
        -math.inf if limit_low is None else limit_low, math.inf if limit_high is None else limit_high
    )
    if not tolerance.low <= tolerance.high:
        raise AttestError("tolerance_swapped", low=float(tolerance.low), high=float(tolerance.high))
    if isinstance(result, IndirectResult) and "units" in accept:
        result = cast(R, _with_angles_accepted(result))
    compared = tolerance.compare(result.statement)
    fits = None if compared is None else compared.passed

    if isinstance(result, DirectResult):
        found = _of_direct(result, tolerance, bool(fits), instrument_error)
    elif isinstance(result, WeightedResult):
        found = _of_weighted(result, tolerance, bool(fits))
    else:
        found = _of_indirect(result)
    own_doubts = tuple(filter(None, found.doubts))
    judgement = judge(fits, (*doubts, *own_doubts), accept, filter(None, found.obstacles))

    warnings = list(judgement.objections)
    if compared and judgement.verdict == "fail":
        straddles = compared.outcome == "straddles"
        warnings.insert(0, Notice("interval_straddles") if straddles else Notice("interval_outside"))
    noticed = [doubt.notice for doubt in doubts if doubt.name in accept]
    warnings += filter(None, (*found.cautions, *noticed, *remarks))
    said = warnings + [doubt.notice for doubt in own_doubts]
    warnings += [each for each in filter(None, (*result.warnings, *found.remarks)) if each not in said]
    counted = Notice("instrument_counted") if found.counts_instrument else Notice("instrument_not_counted")
    return Assessment(result, judgement, Notice("rule_of_interval", counted=counted), tuple(warnings))


def _of_direct(result: DirectResult, tolerance: _Tolerance, fits: bool, instrument_error: float | None) -> _Findings:
    components = result.systematic.components
    if instrument_error is not None:
        check_not_negative(instrument_error, "instrument_error")
        if np.isnan(components).all():
            raise AttestError("instrument_error_left_out")
    understated = exceeds(instrument_error or 0.0, float(np.nansum(components)))
    suitable = instrument_limit(tolerance.width, instrument_error).suitable if 0 < tolerance.width < math.inf else None
    spread = _spread(result, tolerance) or _drifts_out(result, tolerance)
    return _Findings(
        doubts=(_spikes(result, tolerance), _coarse_step(result, tolerance), spread),
        obstacles=(
            Notice("too_few_left", n=result.n, least=MIN_READINGS) if result.n < MIN_READINGS else None,
            Notice("instrument_error_above_thetas") if understated else None,
        ),
        cautions=(_rests_on_screening(result, tolerance), _rests_on_detrending(result, tolerance)) if fits else (),
        remarks=(
            Notice("judged_without_thetas") if tolerance.given and result.error and not result.systematic.m else None,
            Notice("instrument_unsuitable") if suitable is False else None,
        ),
        counts_instrument=bool(result.systematic.m),
    )


def _spikes(result: DirectResult, tolerance: _Tolerance) -> Doubt | None:
    """Several gross errors outside the tolerance are how the quantity behaves, not a blunder."""
    count = len(tolerance.leaves_out(np.array([end.value for end in result.excluded])))
    return Doubt("spikes", Notice("series_spikes", count=count)) if count > 1 else None


def _coarse_step(result: DirectResult, tolerance: _Tolerance) -> Doubt | None:
    """The permissible error is half the tolerance.

    With one limit it is the mean's distance from it, and matters only if the readings scatter by less than a step.
    """
    room = tolerance.width / 2
    if math.isinf(room) and result.sd < result.step:
        room = min(abs(result.mean - tolerance.low), abs(tolerance.high - result.mean))
    return Doubt("step", Notice("series_step", step=result.step, room=room)) if exceeds(result.step, room) else None


def _spread(result: DirectResult, tolerance: _Tolerance) -> Doubt | None:
    """Where the series was not tested, being short or by choice, the Shapiro–Wilk test stands in."""
    test = result.normality
    if (
        not tolerance.given
        or not result.sd
        or result.n < MIN_READINGS
        or (not isinstance(test, Notice) and test.normal)
    ):
        return None
    count = len(tolerance.leaves_out(result.kept))
    if not count or (isinstance(test, Notice) and normality_test(result.kept, 1 - result.q, "shapiro").normal):
        return None
    return Doubt("spread", Notice("series_spread", count=count, n=result.n))


def _drifts_out(result: DirectResult, tolerance: _Tolerance) -> Doubt | None:
    """A drift that is left in takes the quantity out of its tolerance, though the mean may stay inside."""
    count = 0 if result.detrend else _carried_out(result, tolerance)
    return Doubt("spread", Notice("series_drifts_out", count=count, n=result.n)) if count else None


def _rests_on_detrending(result: DirectResult, tolerance: _Tolerance) -> Notice | None:
    count = _carried_out(result, tolerance) if result.detrend else 0
    return Notice("series_rests_on_detrending", count=count, n=result.n) if count else None


def _carried_out(result: DirectResult, tolerance: _Tolerance) -> int:
    """The kept readings outside the tolerance, if the line of a significant drift leaves it too."""
    kept, drift = result.kept == result.kept, result.drift
    if not (drift.significant and len(tolerance.leaves_out(drift.values[kept].mean() + drift.shifts[kept]))):
        return 0
    return len(tolerance.leaves_out(result.corrected[kept]))


def _rests_on_screening(result: DirectResult, tolerance: _Tolerance) -> Notice | None:
    compared = tolerance.compare(result.unscreened)
    if compared is None or compared.passed:
        return None
    named = [Notice("reading_at", value=end.value, position=end.position) for end in result.excluded[:_MOST_NAMED]]
    more = ["…"] * (len(result.excluded) > _MOST_NAMED)
    return Notice("series_rests_on_screening", readings=(*named, *more))


def _of_weighted(result: WeightedResult, tolerance: _Tolerance, fits: bool) -> _Findings:
    """Means that disagree pass only if they still would with the error widened by Birge's ratio."""
    widened = tolerance.compare(Statement(result.mean, result.error * math.sqrt(result.chi2 / (result.m - 1))))
    decides = fits and not result.consistent and widened is not None and not widened.passed
    return _Findings(obstacles=(Notice("disagreement_decides") if decides else None,), counts_instrument=False)


def _of_indirect(result: IndirectResult) -> _Findings:
    unused = Notice("formula_inputs_unused", names=result.unused) if result.unused else None
    return _Findings(doubts=result.doubts, obstacles=(unused,))


def _with_angles_accepted(result: IndirectResult) -> IndirectResult:
    if any(doubt.notice == result.statement.doubt for doubt in result.doubts):
        return replace(result, statement=replace(result.statement, doubt=None))
    return result
