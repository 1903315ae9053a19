from perishgui.model.labels import label_key


def test_spellings_of_one_product_share_a_key():
    assert label_key("00123") == label_key("123")
    assert label_key(" Crème  FRAÎCHE") == label_key("cre\u0300me frai\u0302che")


def test_a_zero_that_is_part_of_a_name_counts():
    assert label_key("0.5 l milk") != label_key(".5 l milk")
    assert label_key("0") != label_key("")
