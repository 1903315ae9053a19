from perishgui import Project, save_project
from tests.samples import five_facts
from tests.ui.planner import wait_until


def opened(launch, tmp_path, *labels, answers=()):
    products = [five_facts().changed(name=name, store=store) for name, store in labels]
    save_project(Project.of(products), path := tmp_path / "range.perish")
    return launch(path, *answers)


def test_a_product_cannot_take_the_name_or_the_store_of_its_twin(launch, tmp_path):
    planner = opened(launch, tmp_path, ("Milk", "Leeds"), ("Milk", "York"), ("Eggs", "Leeds"))
    before, rows = planner.document.project, planner.window.product.scenarios.model()
    planner.answering(lambda: rows.setData(rows.index(2, 0), "milk"), "OK")
    assert planner.messages == ["The project already has “milk, Leeds”."]
    field = planner.type("store", "York")
    wait_until(lambda: "already has" in field.toolTip() + field.problem.text())
    assert planner.document.project == before


def test_copies_get_names_of_their_own(launch, tmp_path):
    planner = opened(launch, tmp_path, ("Milk", None))
    for _ in range(2):
        planner.select(0)
        planner.choose("Duplicate")
    assert planner.names == ["Milk", "Milk (copy) (2)", "Milk (copy)"]


def test_an_older_project_with_twins_opens_whole_and_says_so(launch, tmp_path):
    planner = opened(launch, tmp_path, ("Milk", None), ("Milk", None), answers=["OK"])
    assert planner.names == ["Milk", "Milk"]
    assert "“Milk” more than once" in planner.messages[0]
