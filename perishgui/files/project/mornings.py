"""The day's stock count and overrides, to and from a record of a project file."""

from perishgui.files.project import format as stored
from perishgui.ledger.count import Count, Lot, Morning, Overrides


def morning_from(record: stored.Morning) -> Morning:
    counts = {
        (each.name, each.store): Count(
            tuple(map(Lot._make, each.lots)),
            each.demand_factor,
            each.problem,
            Overrides._make(getattr(each, name) for name in Overrides._fields),
        )
        for each in record.counts
    }
    return Morning(record.date, counts, dict(record.store_factors))


def morning_record(morning: Morning) -> stored.Morning:
    counts = [
        stored.Count(
            name=name, store=store, lots=list(count.lots), demand_factor=count.demand_factor,
            problem=count.problem, **count.overrides._asdict(),
        )
        for (name, store), count in morning.counts.items()
    ]  # fmt: skip
    return stored.Morning(morning.day, list(morning.store_factors.items()), counts)
