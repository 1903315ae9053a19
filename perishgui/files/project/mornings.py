"""The day's stock count and overrides, to and from a record of a project file."""

from datetime import date
from typing import Any

from perishgui.errors import InputError
from perishgui.ledger.count import Count, Lot, Morning, Overrides


def morning_from(record: dict[str, Any]) -> Morning:
    counts = {
        (each["name"], each.get("store")): Count(
            tuple(Lot(n, _day(last), reduced, _day(due)) for n, last, reduced, due in each["lots"]),
            each.get("demand_factor"),
            each.get("problem", ""),
            Overrides(**{name: each.get(name) for name in Overrides._fields}),
        )
        for each in record["counts"]
    }
    return Morning(_day(record["date"]) or date.today(), counts, dict(record["store_factors"]))


def morning_record(morning: Morning) -> dict[str, Any]:
    counts = []
    for (name, store), count in morning.counts.items():
        lots = [(n, _text(last), reduced, _text(due)) for n, last, reduced, due in count.lots]
        record = {"name": name, "store": store, "lots": lots, "demand_factor": count.demand_factor}
        record |= {"problem": count.problem or None, **count.overrides._asdict()}
        counts.append({key: value for key, value in record.items() if value is not None})
    factors = list(morning.store_factors.items())
    return {"date": _text(morning.day), "store_factors": factors, "counts": counts}


def _day(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        raise InputError(f"“{text}” is no date.") from None


def _text(day: date | None) -> str | None:
    return day.isoformat() if day else None
