"""The one place where comparisons, doubts and what the engineer accepted become a verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from xlaattest.language import Text
from xlaattest.notices import AttestError, Notice

Verdict = Literal["pass", "fail"]
Accepted = Mapping[str, str]  # the cause for each doubt that the engineer accepts

DOUBTS: dict[str, Text] = {
    "range": Text("range", "диапазон"),
    "runs": Text("runs", "ходы"),
    "spikes": Text("spikes", "выбросы"),
    "step": Text("step", "дискретность"),
    "limit": Text("limit", "предел"),
    "standard": Text("standard", "эталон"),
    "unread": Text("unread", "столбцы"),
    "spread": Text("spread", "разброс"),
    "units": Text("units", "единицы"),
    "form": Text("form", "бланк"),
}
_NAMES = {word: name for name, words in DOUBTS.items() for word in (words.en, words.ru)}
_MISREAD = frozenset({"unread", "units", "form"})  # the data themselves may be wrong, so a fail is hidden too


@dataclass(frozen=True, slots=True)
class Doubt:
    """A reason to withhold a pass. `name` is a key of `DOUBTS`; `notice` says what is wrong and how to put it right."""

    name: str
    notice: Notice


@dataclass(frozen=True, slots=True)
class Judgement:
    """A verdict with its grounds.

    `doubts` names those still open, and `accepted` holds the name and cause of each that arose and was accepted.
    `objections` words the open doubts and whatever else prevents a verdict. `acceptances` words the accepted ones.
    """

    verdict: Verdict | None
    doubts: tuple[str, ...] = ()
    accepted: tuple[tuple[str, str], ...] = ()
    objections: tuple[Notice, ...] = ()
    acceptances: tuple[Notice, ...] = ()
    blocked: bool = False  # accepting every doubt would still give no verdict


class WithJudgement:
    """A result that tells its judgement's doubts as its own."""

    __slots__ = ()
    judgement: Judgement

    @property
    def doubts(self) -> tuple[str, ...]:
        """The names of those still open."""
        return self.judgement.doubts

    @property
    def accepted(self) -> dict[str, str]:
        """The cause of each doubt that arose and was accepted."""
        return dict(self.judgement.accepted)


_PASS, _FAIL = Judgement("pass"), Judgement("fail")


def doubt_named(word: str) -> str | None:
    """The key of `DOUBTS` for its English or Russian name."""
    return _NAMES.get(word.strip().casefold())


def accepted_doubts(causes: Accepted | None) -> dict[str, str]:
    """The engineer's acceptances under their English names. An unknown name, `form` and a blank cause are refused."""
    accepted = {}
    for word, cause in (causes or {}).items():
        name = doubt_named(word)
        if name is None or name == "form":
            choices = tuple(words for key, words in DOUBTS.items() if key != "form")
            raise AttestError("accept_unknown", text=word[:40], options=choices)
        if not cause.strip():
            raise AttestError("accept_without_cause", name=DOUBTS[name])
        accepted[name] = cause.strip()
    return accepted


def judge(
    fits: bool | None, doubts: Iterable[Doubt] = (), accepted: Accepted | None = None, obstacles: Iterable[Notice] = ()
) -> Judgement:
    """`fits` is whether every comparison held, or None if there was nothing to compare with.

    An obstacle, such as a likely typing error, prevents any verdict and cannot be accepted.
    """
    doubts, obstacles = tuple(doubts), tuple(obstacles)
    if fits is not None and not (doubts or obstacles):
        return _PASS if fits else _FAIL
    causes = accepted_doubts(accepted)
    still_open = [doubt for doubt in doubts if doubt.name not in causes]
    names = tuple(dict.fromkeys(doubt.name for doubt in still_open))
    settled = tuple({doubt.name: causes[doubt.name] for doubt in doubts if doubt.name in causes}.items())

    blocked = fits is None or bool(obstacles)
    verdict: Verdict | None = None
    if not blocked and _MISREAD.isdisjoint(names):
        verdict = "fail" if not fits else None if names else "pass"
    objections = [*obstacles, *(doubt.notice for doubt in still_open)]
    if verdict is None and not blocked and (acceptable := tuple(DOUBTS[name] for name in names if name != "form")):
        objections.append(Notice("how_to_accept", names=acceptable))
    acceptances = tuple(Notice("doubt_accepted", name=DOUBTS[name], cause=cause.rstrip(".")) for name, cause in settled)
    return Judgement(verdict, names, settled, tuple(objections), acceptances, blocked)
