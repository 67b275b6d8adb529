"""A group of like channels, from its members' results to its verdict (RD 2.2.5)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from xlaattest.methods.acceptance import conforms, failing_points, rule_in_words
from xlaattest.methods.channel import ChannelResult
from xlaattest.methods.group import GroupErrors, group_errors
from xlaattest.methods.normalizing import Normalized, normalize_rows
from xlaattest.methods.verdict import DOUBTS, Doubt, Judgement, Verdict, WithJudgement, judge
from xlaattest.notices import Notice, some
from xlaattest.stats.sample import Bools, Floats

_SAME_POINT = 0.01  # of the points' spread


@dataclass(frozen=True)
class GroupResult(WithJudgement):
    """`points` are at `reference`, the values that every member was tested at. `withheld` explains no verdict.

    A group is `whole` when its members are alike and none was lost to a fault. Its limits are its members' narrowest.
    """

    name: str
    members: tuple[ChannelResult, ...]
    whole: bool
    reference: Floats
    points: GroupErrors | None
    limits: Floats
    passed: Bools
    normalized: Normalized | None
    verdict: Verdict | None
    withheld: tuple[Notice, ...]
    remarks: tuple[Notice, ...]
    judgement: Judgement
    acceptance: Floats
    variation_limits: Floats

    @property
    def failed_channels(self) -> tuple[str, ...]:
        return _failed(self.members)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self.withheld + self.remarks

    @property
    def ratio(self) -> float | None:
        """The standard's error over the limit, where it is largest."""
        return max((ratio for member in self.members if (ratio := member.ratio) is not None), default=None)

    @property
    def rule(self) -> tuple[Notice, ...]:
        """The decision rule in words."""
        if not self.members:
            return ()
        settings, with_variation = self.members[0].settings, not np.isnan(self.variation_limits).all()
        return tuple(rule_in_words(Notice("both_bounds"), settings, self.ratio, with_variation=with_variation))


def assess_group(name: str, members: Sequence[ChannelResult], missing: Sequence[str] = ()) -> GroupResult:
    """`missing` names the members that were lost to a fault."""
    setpoints = [_setpoints(member, members[0]) for member in members]
    tested = {each.tobytes(): each for each in setpoints}
    alike = len(set(map(_likeness, members))) == 1
    by_rd = not any(member.calibration for member in members)
    flaws = tuple(_flaws(len(members), list(tested.values()), alike=alike, by_rd=by_rd))
    comparable = by_rd and len(members) > 1 and len({member.unit for member in members}) == 1
    reference = np.unique(reduce(np.intersect1d, tested.values())) if comparable else np.empty(0)

    points, normalized, passed = None, None, reference > 0
    limits = acceptance = variation_limits = np.full(reference.shape, np.nan)
    if reference.size:
        rows = {key: (each == reference[:, None]).argmax(axis=-1) for key, each in tested.items()}
        starts = np.cumsum([0, *map(len, setpoints[:-1])])
        at = (np.array([rows[each.tobytes()] for each in setpoints]) + starts[:, None]).T

        def gathered(columns: Sequence[Floats]) -> Floats:
            """By common point and member."""
            joined: Floats = np.concatenate(columns)[at]
            return joined

        parts = ("systematic", "sd", "variation", "df")
        systematic, sd, variation, df = (gathered([getattr(m.points, part) for m in members]) for part in parts)
        points = group_errors(systematic, sd, variation, df, members[0].settings.p)
        if any(map(_has_own_references, members)):
            reference = gathered([member.points.reference for member in members]).mean(axis=-1)
        if alike:
            limits = gathered([member.limits for member in members]).min(axis=-1)
            acceptance = gathered([member.criteria.acceptance for member in members]).min(axis=-1)
            variation_limits = np.fmin.reduce(gathered([m.criteria.variation_limits for m in members]), axis=-1)
            span = np.array([abs(members[0].range_high - members[0].range_low)])
            normalized = normalize_rows(reference[None], points.lower[None], points.upper[None], span)[0]
        passed = conforms(points, acceptance, variation_limits)

    judgement = _judge(bool(passed.all()) if points else None, members, missing, flaws)
    remarks = list(_about_members(members, judgement.verdict))
    if points and judgement.verdict == "fail":
        remarks = failing_points(reference, points, limits, acceptance, variation_limits) + remarks
    return GroupResult(
        name=name,
        members=tuple(members),
        whole=not (flaws or missing),
        reference=reference,
        points=points,
        limits=limits,
        passed=passed,
        normalized=normalized,
        verdict=judgement.verdict,
        withheld=judgement.objections,
        remarks=(*remarks, *(points.warnings if points else ())),
        judgement=judgement,
        acceptance=acceptance,
        variation_limits=variation_limits,
    )


def _has_own_references(member: ChannelResult) -> bool:
    return member.channel.forward_reference is not None or member.channel.reverse_reference is not None


def _setpoints(member: ChannelResult, first: ChannelResult) -> Floats:
    """What tells a member's points apart: a standard's own values never quite repeat.

    Where a file only numbers its points, their mean references stand for the setpoints, and are near the `first`'s.
    """
    if not _has_own_references(member):
        return member.points.reference
    own, common = (np.asarray(each.channel.reference, dtype=float) for each in (member, first))
    near = own.shape == common.shape and np.abs(own - common).max() <= _SAME_POINT * np.ptp(common)
    return common if near and _has_own_references(first) else own


def _likeness(member: ChannelResult) -> tuple[object, ...]:
    channel, settings = member.channel, member.settings
    ends = (member.range_low, member.range_high)
    if channel.range_low is None and _has_own_references(member):
        ends = (min(channel.reference), max(channel.reference))
    by_point = None if channel.point_limits is None else np.sort(channel.point_limits).tobytes()
    rule = (settings.p, settings.limit_kind, settings.rule, settings.control_factor)
    return ends, channel.limit, by_point, channel.limit_class, member.signals.unit, rule


def _flaws(count: int, tested: Sequence[Floats], *, alike: bool, by_rd: bool) -> Iterator[Notice]:
    if count < 2:
        yield Notice("group_too_small", m=count)
    if not by_rd:
        yield Notice("group_needs_rd")
    if count and not alike:
        yield Notice("members_unlike")
    layouts = {tuple(sorted(reference.tolist())) for reference in tested}
    if len(layouts) > 1 or any(len(set(layout)) < len(layout) for layout in layouts):
        yield Notice("members_points_differ")


def _judge(
    fits: bool | None, members: Sequence[ChannelResult], missing: Sequence[str], flaws: Sequence[Notice]
) -> Judgement:
    """A member's doubt is the group's. It counts as accepted only if no member has it open."""
    blocked = [*dict.fromkeys(missing), *(member.channel.name for member in members if member.judgement.blocked)]
    obstacles = [Notice("members_unjudged", names=some(blocked))] if blocked else []
    raised, still_open = defaultdict(list), defaultdict(list)
    accepted = dict(members[0].settings.accept) if members else {}
    for member in members:
        for doubt in member.judgement.doubts:
            still_open[doubt].append(member.channel.name)
        for doubt, cause in member.judgement.accepted:
            raised[doubt].append(member.channel.name)
            accepted.setdefault(doubt, cause)
    doubts = [
        Doubt(doubt, Notice("members_in_doubt", doubt=DOUBTS[doubt], names=some(names)))
        for doubt, names in (raised | still_open).items()
    ]
    if "runs" not in still_open and _runs_differ(members):
        doubts.append(Doubt("runs", Notice("members_runs_differ")))
    causes = {doubt: cause for doubt, cause in accepted.items() if doubt not in still_open}
    return judge(fits, doubts, causes, [*obstacles, *flaws])


def _runs_differ(members: Sequence[ChannelResult]) -> bool:
    """Whether some members have a direction that others lack throughout."""
    lone = [
        remark.values["run"].code for each in members for remark in each.remarks if remark.code == "one_run_throughout"
    ]
    return bool(lone) and (len(lone) < len(members) or len(set(lone)) > 1)


def _about_members(members: Sequence[ChannelResult], verdict: Verdict | None) -> Iterator[Notice]:
    resting = [each.channel.name for each in members if each.remarks and each.remarks[0].code.startswith("pass_rests")]
    if resting and verdict == "pass":
        yield Notice("members_rest_on_replacing", names=some(resting))
    if verdict == "pass" and any(each.fit for each in members):
        yield Notice("pass_about_fit")
    if failed := _failed(members):
        yield Notice("members_fail", names=some(failed))


def _failed(members: Sequence[ChannelResult]) -> tuple[str, ...]:
    return tuple(member.channel.name for member in members if member.verdict == "fail")
