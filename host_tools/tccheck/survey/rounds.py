"""A log of rounds, whoever recorded it, and its times as people write them."""

import datetime
import re
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from tccheck.errors import InputError
from tccheck.inspection.subject import Note
from tccheck.sheets import cells
from tcmath.survey_shapes import Round

DAY_S = 86_400

_HOURS = re.compile(r"(\d{1,4})[:：]([0-5]\d)(?:[:：]([0-5]\d))?")


@dataclass(frozen=True)
class Rounds:
    """With `has_clock`, its times are shown as times of day, and otherwise as elapsed time."""

    source: str  # the file, and the worksheet if there are several
    names: list[str]
    times_s: list[int]
    readings: list[Round]  # uncorrected, a row for each round
    step_mc: int  # of the readings' last digit
    has_clock: bool
    day: datetime.date | None = None  # of the first round
    usual: list[str] = field(default_factory=list)  # the names that look like survey probes
    # For each round, each channel's lowest and highest since the round before, if that is known.
    between: list[tuple[Round, Round]] = field(default_factory=list)
    restarts: set[int] = field(default_factory=set)  # the rounds that follow a power cut
    notes: list[Note] = field(default_factory=list)
    origin_s: int = 0  # the time of day at which `times_s` is 0

    @property
    def file_name(self) -> str:
        return PurePath(self.source).name

    def round(self, at: int) -> tuple[int, Round, tuple[Round, Round] | None, bool]:
        """As `tcmath.survey.Survey.add` takes it."""
        between = self.between[at] if self.between else None
        return self.times_s[at], self.readings[at], between, at in self.restarts

    def index(self, name: str, option: str) -> int:
        """The channel of that name, with its unit or without; or else of that number."""
        for matches in (
            lambda own: own == name.strip(),
            lambda own: cells.key(own) in (cells.key(name), cells.split_unit(name)[0]),
            lambda own: name.strip().isdecimal() and _numbers(own) == [int(name)],
        ):
            found = [at for at, own in enumerate(self.names) if matches(own)]
            if len(found) == 1:
                return found[0]
            if found:
                either = " or ".join(self.names[at] for at in found[:3])
                raise InputError(f"{option}: {name!r} could be {either}; give the whole name")
        listed = ", ".join(map(cells.shorten, self.names[:40]))
        raise InputError(f"{option}: {cells.shorten(name)!r} is not one of the channels {listed}")

    def only(self, columns: list[int]) -> "Rounds":
        if columns == list(range(len(self.names))):
            return self

        def pick(row: Round) -> Round:
            return [row[at] for at in columns]

        return replace(
            self,
            names=[self.names[at] for at in columns],
            readings=list(map(pick, self.readings)),
            between=[(pick(lows), pick(highs)) for lows, highs in self.between],
        )

    def time_text(self, time_s: int) -> str:
        """Such as 09:00 or 09:00:30. A log of several days gets the date too."""
        first_s, last_s = self._span_s()
        date, time_s = "", time_s + self.origin_s
        if self.day and max(last_s, time_s) >= DAY_S:
            date = f"{self.day + datetime.timedelta(time_s // DAY_S)} "
        if self.day or (self.has_clock and last_s - first_s < DAY_S):
            time_s %= DAY_S
        seconds = f":{time_s % 60:02d}" if time_s % 60 else ""
        return f"{date}{time_s // 3600:02d}:{time_s // 60 % 60:02d}{seconds}"

    def parse_time(self, text: str, option: str, after_s: int | None = None) -> int:
        """The opposite of `time_text`. A time of day that comes twice is the first `after_s`."""
        after_s = None if after_s is None else after_s + self.origin_s
        return self._since_midnight_s(text, option, after_s) - self.origin_s

    def _span_s(self) -> tuple[int, int]:
        times_s = self.times_s or [0]
        return self.origin_s + times_s[0], self.origin_s + times_s[-1]

    def _since_midnight_s(self, text: str, option: str, after_s: int | None) -> int:
        *date, clock = re.split(r"[ T]+(?=\d+[:：])", text.strip(), maxsplit=1)
        if not (found := _HOURS.fullmatch(clock)):
            raise InputError(f"{option} takes a time such as 09:30, not {text!r}")
        time_s = int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)
        if date:
            try:
                day = datetime.date.fromisoformat(cells.date(date[0]))
            except ValueError as error:
                raise InputError(f"{option}: {error}") from None
            if not self.day:
                raise InputError(f"{option}: the log's dates are not known; give the time alone")
            return (day - self.day).days * DAY_S + time_s
        if not self.has_clock or time_s >= DAY_S:
            return time_s
        first_s, last_s = self._span_s()
        first_s = first_s if after_s is None else after_s
        each_day = range(time_s, last_s + DAY_S, DAY_S)
        inside = [each for each in each_day if first_s <= each <= last_s]
        if len(inside) > 1 and after_s is None:
            if not self.day:
                return time_s  # later days are written as 33:00, and so on
            choices = " or ".join(repr(self.time_text(each - self.origin_s)) for each in inside[:2])
            raise InputError(f"{option}: the log passes {text} more than once; write {choices}")
        return inside[0] if inside else min(each_day, key=lambda s: max(first_s - s, s - last_s))


def _numbers(name: str) -> list[int]:
    return [int(each) for each in re.findall(r"\d{1,6}", name)]
