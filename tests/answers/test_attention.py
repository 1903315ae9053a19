from dataclasses import replace

from perishgui.answers.attention import attention, notes_of, shared_doubts
from perishgui.answers.filtering import Filter, Finder
from perishgui.answers.model_choice import Showing
from perishgui.model.units import Units
from perishgui.planning.plan import ChosenRule
from perishgui.project import Entry, Project
from tests.planned import YOGHURT, yoghurt


def planned(profit=5.0, **means):
    plan = yoghurt()
    outcome = replace(plan.best.outcome, profit=profit)
    means = plan.best.means._replace(**{"waste": 0, "sold": 10, "lost": 0.1} | means)
    return replace(plan, **{plan.choice.value: replace(plan.best, outcome=outcome, means=means)})


def test_concerns_sort_from_no_plan_down_to_empty_shelves():
    items = [
        planned(lost=10), planned(waste=3, ordered=10),
        replace(yoghurt(), choice=ChosenRule.NOTHING), planned(profit=-2), YOGHURT, planned(),
    ]  # fmt: skip
    *concerns, fine = (
        attention(Showing.BY_INPUTS.of(e), Units()) for e in Project.of(items).entries
    )
    assert fine is None
    reasons = [concern.reason for concern in sorted(concerns)]
    assert reasons == [
        "No plan yet", "Loses 2.00 a day", "Dropped, but sells 20 a day", "Wastes 30% of orders",
        "Serves only 50% of shoppers",
    ]  # fmt: skip


def test_a_search_reads_the_notes():
    entries = Project.of([planned(), planned(lost=10)]).entries
    found = Finder(Showing.BY_INPUTS, Units()).found(entries, Filter(search="yog GAPS"))
    assert [entry.key for entry in found] == [entries[1].key]


def test_a_doubt_about_every_product_is_no_note_of_any():
    doubts = "From the sales history: The price never moved.", "It sold out often."
    caveats = doubts[0], f"Ask Mo. {doubts[0]}", " ".join(doubts)
    entries = [Entry(YOGHURT.changed(caveat=each)).planned(planned()) for each in caveats]
    shared = shared_doubts(entries)
    assert shared == ["The price never moved."]
    assert [notes_of(Showing.BY_INPUTS.of(entry), Units(), shared) for entry in entries] == [
        "", "Ask Mo.", "From the sales history: It sold out often.",
    ]  # fmt: skip
    assert shared_doubts([*entries, Entry(YOGHURT)]) == []
