from dataclasses import replace
from datetime import date

from perishgui.ledger.count import Lot
from perishgui.project import Entry, Learnt, Project
from perishgui.refresh.merging import aligned, merged
from tests.planned import YOGHURT, yoghurt
from tests.recording import held, record, store
from tests.shop import counted, day

BASE = store()


def sold(project, when, units, name="Milk"):
    return record(project, sales=f"Date,Product,Qty\n2026-03-{when},{name},{units}\n")


def edited(project, at=0, learnt=None, **inputs):
    entries = list(project.entries)
    entries[at] = replace(entries[at].edited(entries[at].scenario.changed(**inputs)), learnt=learnt)
    return replace(project, entries=tuple(entries))


def merge(ours, theirs, base=BASE):
    """Theirs comes from a file, and so with keys of its own."""
    entries = tuple(replace(entry, key=-entry.key) for entry in theirs.entries)
    return merged(ours, base, aligned(replace(theirs, entries=entries), base))


def test_both_sides_keep_their_days_and_ours_holds_on_a_shared_one():
    project, clashes = merge(sold(sold(BASE, 10, 1), 11, 2), sold(sold(BASE, 11, 7), 12, 3))
    assert ([row[1] for row in held(project)], clashes) == ([1, 2, 3], [])


def test_days_follow_a_product_that_either_side_renamed():
    renamed, selling = edited(BASE, name="Whole milk"), sold(BASE, 10, 1)
    for sides in ((renamed, selling), (selling, renamed)):
        project = merge(*sides).project
        assert (project.scenarios, len(held(project))) == (renamed.scenarios, 1)


def test_inputs_merge_one_by_one_and_only_the_same_one_clashes():
    ours = edited(BASE, unit_cost=1.2)
    project, clashes = merge(ours, edited(BASE, shelf_life=6))
    assert (project.scenarios[0].unit_cost, project.scenarios[0].shelf_life, clashes) == (
        1.2,
        6,
        [],
    )
    assert merge(ours, edited(BASE, unit_cost=1.3)) == (ours, ["Milk"])


def test_what_was_typed_holds_against_what_was_learnt():
    typed = edited(BASE, demand_cv=0.5)
    learnt = edited(BASE, learnt=Learnt(1, {"demand_cv": 0.1}), demand_cv=0.1)
    for sides in ((typed, learnt), (learnt, typed)):
        project, clashes = merge(*sides)
        assert (project.scenarios[0].demand_cv, clashes) == (0.5, [])


def test_a_plan_is_kept_only_for_its_own_inputs():
    base = Project.of([YOGHURT])
    planned = replace(base, entries=(base.entries[0].planned(yoghurt()),))
    selling, dearer = sold(base, 10, 1, "Yoghurt"), edited(base, unit_cost=2)
    for other, plan in ((selling, yoghurt()), (dearer, None)):
        for sides in ((planned, other), (other, planned)):
            assert merge(*sides, base).project.plans == [plan]


def test_products_events_and_counts_of_both_sides():
    added = Entry(YOGHURT.changed(name="Tofu", shelf_life=9))
    ours = counted(replace(BASE, entries=BASE.entries[:3]), 0, Lot(1))
    theirs = counted(replace(BASE, entries=(*BASE.entries, added)), 0, Lot(2), at=1)
    ours, theirs = (
        record(each, calendar=f"from,kind\n{when},closed\n")
        for each, when in ((ours, date(2026, 12, 25)), (theirs, date(2026, 12, 26)))
    )
    project = merge(ours, theirs).project
    assert [each.name for each in project.scenarios] == ["Milk", "Rye", "Salad", "Tofu"]
    assert (len(project.calendar.events), len(project.morning(day(0)).counts)) == (2, 2)


def test_a_change_of_period_keeps_the_other_sides_days():
    base = Project.of([YOGHURT.changed(name="Milk", shelf_life=21, lead_time=7)])
    weekly, selling = base.in_period("week"), sold(base, 10, 1)
    for sides in ((weekly, selling), (selling, weekly)):
        project = merge(*sides, base).project
        assert (project.scenarios, project.units) == (weekly.scenarios, weekly.units)
        assert len(held(project)) == 1
