"""A channel from its readings to its verdict, by RD section 2 or as a calibration."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, repeat
from typing import TypeVar

import numpy as np

from xlaattest.methods import doubts, remarks
from xlaattest.methods.acceptance import (
    Limits,
    conforms,
    failing_points,
    limits_of,
    rule_in_words,
    sensor_of,
    standard_ratio,
    why_no_limit,
)
from xlaattest.methods.calibration import CalibrationPoints, calibrate
from xlaattest.methods.normalizing import Normalized, normalize_rows
from xlaattest.methods.point import (
    GrossReading,
    PointErrors,
    ScreenedPoints,
    listed,
    screened_points,
    screening_warnings,
)
from xlaattest.methods.quantities import Quantities, Signals, quantities_of
from xlaattest.methods.readings import METHODS, Channel, Method, Stage
from xlaattest.methods.records import by_channel, records
from xlaattest.methods.settings import Settings
from xlaattest.methods.signals import Fit, class_remarks
from xlaattest.methods.verdict import Doubt, Judgement, Verdict, WithJudgement, judge
from xlaattest.notices import AttestError, Notice
from xlaattest.stats.sample import Bools, Floats

__all__ = ["ChannelResult", "Settings", "Verdict", "assess_alike", "assess_channel", "method_of"]

T = TypeVar("T")

_CURVATURE = 1.01  # a step of a signal is worth a little more at a reading than at its reference


@dataclass(frozen=True, slots=True)
class Criteria:
    """What one channel's errors are weighed against, at each point and in its unit. NaN where there is none."""

    acceptance: Floats
    variation_limits: Floats
    standard_error: Floats
    step: Floats


@dataclass(frozen=True, slots=True)
class ChannelResult(WithJudgement):
    """`limits` and `passed` have one entry a point. `withheld` holds the open doubts, and why `verdict` is None.

    Every number is in the measured quantity, whatever was typed. A calibration's `points` have the lowest and highest
    error as their bounds.
    """

    channel: Channel
    settings: Settings
    points: PointErrors
    gross: tuple[GrossReading, ...]
    range_low: float
    range_high: float
    limits: Floats
    passed: Bools
    normalized: Normalized | None
    verdict: Verdict | None
    withheld: tuple[Notice, ...]
    remarks: tuple[Notice, ...]
    judgement: Judgement
    criteria: Criteria
    signals: Signals
    calibration: CalibrationPoints | None

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self.withheld + self.remarks

    @property
    def method(self) -> Method:
        return method_of(self.channel, self.settings)

    @property
    def stage(self) -> Stage | None:
        return self.channel.stage

    @property
    def unit(self) -> str:
        return self.signals.unit

    @property
    def acceptance(self) -> Floats:
        return self.criteria.acceptance

    @property
    def fit(self) -> Fit | None:
        return self.signals.reading if isinstance(self.signals.reading, Fit) else None

    @property
    def ratio(self) -> float | None:
        """The standard's error over the limit, where it is largest."""
        return standard_ratio(self.limits, self.criteria.standard_error)

    @property
    def rule(self) -> tuple[Notice, ...]:
        """The decision rule in words."""
        compared = Notice("every_error" if self.calibration else "both_bounds")
        with_variation = not np.isnan(self.criteria.variation_limits).all()
        return tuple(rule_in_words(compared, self.settings, self.ratio, with_variation=with_variation))

    @property
    def complete(self) -> bool:
        """Whether the test looks finished: the same runs at every point, and several points that suit the range."""
        made = np.isnan([self.points.mean_forward, self.points.mean_reverse])
        raised = {*self.doubts, *self.accepted}
        several = np.ptp(self.points.reference) > 0
        return bool(several and (made == made[:, :1]).all() and raised.isdisjoint(("range", "runs")))


def method_of(channel: Channel, settings: Settings) -> Method:
    return channel.method or settings.method


def assess_channel(channel: Channel, settings: Settings | None = None) -> ChannelResult:
    """Find the errors at each point, compare them with the permissible error, and give the verdict."""
    return assess_alike([channel], settings or Settings())[0]


def assess_alike(channels: Sequence[Channel], settings: Settings) -> list[ChannelResult]:
    """Channels that have one method and equally many points, in one pass."""
    method = method_of(channels[0], settings)
    if method not in METHODS:
        raise AttestError("unknown_option", name="method", text=method, options=METHODS)
    found = quantities_of(channels, settings.resolution)
    screened = screen_channels(found, settings) if method == "rd" else None
    calibrations: Sequence[CalibrationPoints | None] = [None] * len(channels)
    normalized: Sequence[Normalized | None] = [None] * len(channels)
    if screened:
        points = screened.errors
        normalized = normalize_rows(points.reference, points.lower, points.upper, found.span)
    else:
        points, calibrated = calibrate(found)
        calibrations = by_channel(calibrated)
    limits = limits_of(channels, found, settings)
    passed = conforms(points, limits.acceptance, limits.variation)
    batch = _Batch(channels, settings, found, points, screened, limits)
    own_points = by_channel(points)
    criteria = by_channel(Criteria(limits.acceptance, limits.variation, found.standard_error, found.step))
    judgements = _judgements(batch, passed)
    return records(
        ChannelResult,
        len(channels),
        channel=channels,
        settings=repeat(settings),
        points=own_points,
        gross=map(tuple, screened.gross) if screened else repeat(()),
        range_low=found.ranges[:, 0].tolist(),
        range_high=found.ranges[:, 1].tolist(),
        limits=limits.error,
        passed=passed,
        normalized=normalized,
        verdict=[each.verdict for each in judgements],
        withheld=[each.objections for each in judgements],
        remarks=_remarks(batch, own_points, judgements),
        judgement=judgements,
        criteria=criteria,
        signals=found.signals,
        calibration=calibrations,
    )


def screen_channels(found: Quantities, settings: Settings) -> ScreenedPoints:
    """The RD's screening and bounds. A `resolution` spares readings that are one step of the display off."""
    if not settings.resolution:
        return screened_points(found.runs, settings.p, settings.screen, 0.0)
    allowance = np.array([_CURVATURE if each.reading else 1.0 for each in found.signals])
    return screened_points(found.runs, settings.p, settings.screen, (found.step * allowance[:, None])[..., None])


@dataclass(frozen=True)
class _Batch:
    """Like channels and what was calculated of them, with a row for each. A calibration is not `screened`."""

    channels: Sequence[Channel]
    settings: Settings
    found: Quantities
    points: PointErrors
    screened: ScreenedPoints | None
    limits: Limits


def _by_row(found: Iterable[tuple[int, T]]) -> dict[int, list[T]]:
    rows = defaultdict(list)
    for row, item in found:
        rows[row].append(item)
    return rows


def _judgements(batch: _Batch, passed: Bools) -> list[Judgement]:
    limited = np.asarray((batch.limits.acceptance > 0).all(axis=-1))
    fits = np.where(limited, passed.all(axis=-1), np.array(None)).tolist()
    raised, obstacles = _by_row(_doubts(batch)), _by_row(_obstacles(batch, limited))
    accepted = batch.settings.accept
    return [judge(each, raised.get(row, ()), accepted, obstacles.get(row, ())) for row, each in enumerate(fits)]


def _doubts(batch: _Batch) -> Iterator[tuple[int, Doubt]]:
    points, found, limits, settings = batch.points, batch.found, batch.limits, batch.settings
    made = ~np.isnan(np.moveaxis(np.array([points.mean_forward, points.mean_reverse]), 0, -1))
    yield from ((row, doubt) for row, channel in enumerate(batch.channels) for doubt in channel.doubts)
    yield from doubts.range_doubts(points.reference, found.ranges)
    yield from doubts.runs_doubts(points.reference, made, [channel.runs for channel in batch.channels])
    yield from doubts.variation_doubts(made, limits.variation)
    if batch.screened:
        yield from doubts.spikes_doubts(batch.screened, limits.error)
    yield from doubts.step_doubts(found.step, limits.error)
    yield from doubts.limit_doubts(limits.typed, settings.limit_kind, found.span, settings.limit_floor)
    if settings.rule == "simple":
        yield from doubts.standard_doubts(found.standard_error, limits.error)


def _obstacles(batch: _Batch, limited: Bools) -> Iterator[tuple[int, Notice]]:
    """What the engineer must put right before there is any verdict."""
    if batch.screened:
        yield from doubts.typing_errors(batch.channels, batch.screened, batch.found.span)
    for row, channel in enumerate(batch.channels):
        if channel.decisions:
            for point in sorted({each.point for each in channel.decisions if not each.cause.strip()}):
                yield row, Notice("decision_without_cause", reference=float(channel.reference[point]))
    for row in doubts.rows_with(~limited):
        limit, standard_error = batch.limits.error[row], batch.found.standard_error[row]
        yield row, why_no_limit(batch.channels[row], limit, standard_error, batch.settings)


def _remarks(batch: _Batch, points: Sequence[PointErrors], judgements: Sequence[Judgement]) -> list[tuple[Notice, ...]]:
    """Each channel's, with what bears on its verdict first."""
    said = _by_row(chain(_grounds(batch, points, judgements), _observations(batch, points)))
    return [tuple(said.get(row, ())) for row in range(len(points))]


def _grounds(batch: _Batch, points: Sequence[PointErrors], judgements: Sequence[Judgement]) -> remarks.Found:
    limits = batch.limits
    if batch.screened:
        for row, remark in remarks.rests_on_screening(batch.channels, batch.screened, limits, batch.settings.p):
            if judgements[row].verdict == "pass":
                yield row, remark
    for row, channel in enumerate(batch.channels):
        if judgements[row].verdict == "pass":
            if channel.decisions and (remark_on_excluding := _rests_on_excluding(channel, batch.settings)):
                yield row, remark_on_excluding
            if isinstance(batch.found.signals[row].reading, Fit):
                yield row, Notice("pass_about_fit")
    for row in (row for row, each in enumerate(judgements) if each.verdict == "fail"):
        own = points[row]
        failing = failing_points(own.reference, own, limits.error[row], limits.acceptance[row], limits.variation[row])
        yield from zip(repeat(row), (*failing, *remarks.likely_slips(own)))


def _rests_on_excluding(channel: Channel, settings: Settings) -> Notice | None:
    """For a channel that passes: whether it would with the readings that the engineer excluded."""
    excluded = sorted({each.point for each in channel.decisions if each.action == "exclude"})
    if not excluded:
        return None
    as_typed = replace(channel, decisions=tuple(replace(each, action="keep") for each in channel.decisions))
    with suppress(AttestError):  # an excluded reading may be off its curve, and then it fails
        passed = assess_channel(as_typed, settings).passed
        excluded = [point for point in excluded if not passed[point]]
    references = listed(np.asarray(channel.reference, dtype=float)[excluded])
    return Notice("pass_rests_on_excluding", references=references) if excluded else None


def _observations(batch: _Batch, points: Sequence[PointErrors]) -> remarks.Found:
    found, screened = batch.found, batch.screened
    if screened:
        for row in doubts.rows_with(screened.screening.replaced):
            yield from zip(repeat(row), screening_warnings(points[row].reference, screened.gross[row]))
        if not batch.settings.resolution:
            yield from remarks.one_step_replaced(screened, found.step)
    yield from remarks.layout_remarks(batch.points, found, by_rd=screened is not None)
    for row, channel in enumerate(batch.channels):
        if channel.remarks:
            yield from zip(repeat(row), channel.remarks)
        if channel.limit_class:
            yield from zip(repeat(row), class_remarks(sensor_of(channel), channel.limit_class, points[row].reference))
        if channel.range_low is None:
            low, high = found.ranges[row].tolist()
            yield row, Notice("range_from_points", low=low, high=high)
