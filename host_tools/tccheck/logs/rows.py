"""A log's rows, the same for a USB log and for one pulled from the board."""

import json

from tccheck.client import Gap, Reading

COLUMNS = (
    "time", "temperature_c", "emf_uv", "cj_c", "status", "channel", "type", "sequence",
    "elapsed_s", "cj_fallback", "missed",
)  # fmt: skip
CSV_HEADER = ",".join(COLUMNS) + "\r\n"


def as_dict(event: Reading | Gap) -> dict[str, object]:
    row: dict[str, object] = dict.fromkeys(COLUMNS)
    row["time"] = event.time and event.time.isoformat(timespec="milliseconds")
    row["elapsed_s"] = event.elapsed_s
    if isinstance(event, Gap):
        return row | {"status": "gap", "missed": event.missed}
    return row | {
        "temperature_c": event.temperature_c,
        "emf_uv": event.emf_uv,
        "cj_c": event.cj_c,
        "status": event.status,
        "channel": event.channel,
        "type": event.kind,
        "sequence": event.sequence,
        "cj_fallback": int(event.cj_fallback),
    }


def csv_line(event: Reading | Gap) -> str:
    # No cell holds a user's text, so none needs quoting.
    return ",".join(map(_cell, as_dict(event).values())) + "\r\n"


def json_line(event: Reading | Gap) -> str:
    return json.dumps(as_dict(event)) + "\n"


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.3f}" if isinstance(value, float) else str(value)
