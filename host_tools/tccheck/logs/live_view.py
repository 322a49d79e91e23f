"""The latest reading of each channel, kept up to date in the terminal."""

from rich.table import Table

from tccheck.client import Gap, Reading
from tcmath.status import WORDS


class LiveView:
    def __init__(self) -> None:
        self.rows = self.faults = self.gaps = 0
        self._latest: dict[int, Reading] = {}
        self._extremes_c: dict[int, tuple[float, float]] = {}

    def add(self, event: Reading | Gap) -> None:
        if isinstance(event, Gap):
            self.gaps += 1
            return
        self.rows += 1
        self._latest[event.channel] = event
        if (t_c := event.temperature_c) is None:
            self.faults += 1
        else:
            low_c, high_c = self._extremes_c.get(event.channel, (t_c, t_c))
            self._extremes_c[event.channel] = min(low_c, t_c), max(high_c, t_c)

    def summary(self) -> str:
        return f"{self.rows} readings, {self.faults} with a fault, {self.gaps} gaps"

    def __rich__(self) -> Table:
        table = Table("Channel", "°C", "Min", "Max", "µV", "Junction °C", caption=self.summary())
        for channel, reading in sorted(self._latest.items()):
            low_c, high_c = self._extremes_c.get(channel, (None, None))
            figures = (reading.temperature_c, low_c, high_c, reading.emf_uv, reading.cj_c)
            now, *rest = ("" if figure is None else f"{figure:.2f}" for figure in figures)
            table.add_row(
                f"{channel}: {reading.kind}", now or f"[red]{WORDS[reading.status]}", *rest
            )
        return table
