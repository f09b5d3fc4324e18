"""Back, a double click and a second tab lose no edit."""

import random
import re

import pytest

from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api

NAME = "RS1-60"


def stored(*keys, name=NAME):
    return tuple(getattr(api.show_model(name).record, key) for key in keys)


def test_a_form_from_before_the_rebase_does_not_undo_the_other_edit(user):
    form = user.get("/model/edit", name=NAME)
    api.set_values(NAME, {"mass_kg": 24})
    refused, second_tab = user.press(form, "save", {"flange": "F12"}), user.get(form.url)
    for _ in range(2):
        again = user.press(refused, "rebase")
        assert (again.status, again.fields["mass_kg"], again.fields["flange"]) == (200, "24", "F12")
    for old in (user.press(form, "save", {"flange": "F12"}), user.press(second_tab, "rebase")):
        assert (old.status, old.fields["mass_kg"]) == (409, "24")
        assert "Mass , kg 22.5 24" in old.text
    user.press(old, "save")
    assert stored("mass_kg", "flange") == (24, "F12")


def test_a_refused_form_that_is_sent_again_does_not_bring_its_edit_back(user):
    first = user.get("/model/edit", name=NAME)
    user.type(user.get(first.url), {"flange": "F12"})
    user.press(user.press(first, "save", {"mass_kg": "30"}), "save")
    user.press(user.get(first.url), "save", {"mass_kg": "31"})
    again = user.press(first, "save", {"mass_kg": "30"})
    assert (again.status, again.fields["mass_kg"], stored("mass_kg", "flange")) == (409, "31", (31, "F12"))


def test_a_rebase_is_only_onto_the_difference_that_was_shown(user):
    form = user.get("/model/edit", name=NAME)
    api.set_values(NAME, {"mass_kg": 24})
    refused = user.press(form, "save", {"flange": "F12"})
    api.set_values(NAME, {"flange": "F10"})
    again = user.press(refused, "rebase")
    assert (again.status, "Flange – F10 F12" in again.text) == (409, True)


def test_a_comparison_does_not_save_what_another_tab_has_typed_since(user):
    form = user.get("/model/edit", name=NAME)
    comparison = user.press(form, "compare", {"mass_kg": "30"})
    user.type(user.get(form.url), {"mass_kg": "99"})
    for action in ("save", ""):  # The other button rates it.
        refused = user.press(comparison, action)
        assert (refused.status, "Mass , kg 30 99" in refused.text) == (409, True)
    assert api.history().edits == ()


def test_a_stale_tab_is_told_so_and_a_late_preview_does_not_rewind_the_draft(user):
    first = user.get("/model/edit", name=NAME)
    second = user.get(first.url)
    assert not user.type(first, {"mass_kg": "30"})["stale"]
    assert user.type(second, {"flange": "F12"})["stale"]
    user.press(first, "compare", {"mass_kg": "31"})
    user.type(first, {"mass_kg": "3"})
    both = user.press(second, "save")
    assert (both.status, both.fields["mass_kg"], both.fields["flange"]) == (409, "31", "F12")


def test_a_repeated_save_undo_or_new_row_happens_once(user):
    form = user.get("/model/copy", name=NAME)
    added = [user.press(form, "add:gear.errors", {"designation": "OWN-1"}) for _ in range(2)]
    assert [list(each.fields.values()).count("added") for each in added] == [1, 1]
    saved = [user.press(added[0], "save") for _ in range(2)]
    assert ["Saved as edit 1." in each.text for each in saved] == [True, True]
    assert "It has been saved" in user.press(added[1], "save").text
    asked = user.get(saved[0].links("/edits/")[0])
    assert ["Edit 1 is undone. Saved as edit 2." in user.press(asked).text for _ in range(2)] == [True, True]
    assert len(api.history().edits) == 2


def test_a_second_tab_of_a_new_size_that_is_saved_does_not_rename_it(user):
    first = user.get("/model/copy", name=NAME)
    second = user.get(first.url)
    user.press(first, "save", {"designation": "OWN-1"})
    own = user.press(second, "save", {"designation": "OWN-2", "mass_kg": "9"})
    assert "Another tab has saved this draft as OWN-1" in own.text
    user.press(own, "save")
    assert (stored("mass_kg", name="OWN-1"), stored("mass_kg", name="OWN-2")) == ((22.5,), (9,))


def test_a_discarded_draft_is_brought_back(user):
    discarded = user.press(user.get("/model/edit", name=NAME), "discard", {"mass_kg": "30"})
    assert "The draft is discarded" in discarded.text and "is not saved" not in discarded.text
    assert user.press(discarded, "restore").fields["mass_kg"] == "30"
    assert "An edit of this model is not saved" in user.get("/model", name=NAME).text


def test_a_draft_follows_its_renamed_model_and_outlives_a_removed_one(user):
    form = user.get("/model/edit", name=NAME)
    user.type(form, {"mass_kg": "30"})
    api.set_values(NAME, {"designation": "B-1"})
    api.set_values(NAME, {"mass_kg": 1}, kind="model", new=True)
    assert user.get("/model", name=NAME).links("/drafts/") == []
    refused = user.get(*user.get("/model", name="B-1").links("/drafts/"))
    assert "Designation RS1-60 B-1" in refused.text
    user.press(user.press(refused, "rebase"), "save")
    assert (stored("mass_kg", name="B-1"), stored("mass_kg")) == ((30,), (1,))

    form = user.get("/model/edit", name="B-1")
    api.remove_record("B-1")
    refused = user.press(form, "save", {"mass_kg": "31"})
    assert (refused.status, "has been removed" in refused.text) == (409, True)
    user.press(user.press(refused, "rebase"), "save")
    assert stored("mass_kg", name="B-1") == (31,)


def test_a_removal_is_refused_if_it_would_remove_other_figures_than_were_shown(user):
    asked = user.get("/records/remove", name=NAME, back="//other.example/")
    api.set_values(NAME, {"mass_kg": 24})
    refused = user.press(asked)
    assert (refused.status, stored("mass_kg")) == (409, (24,))
    removed = user.press(refused)
    assert removed.url.startswith(f"{user.origin}/?") and "RS1-60 is removed" in removed.text


def test_every_posted_form_names_its_page_and_no_form_is_restored_by_the_browser(pytestconfig):
    sources = [path.read_text("utf-8") for path in (pytestconfig.rootpath / "templates" / "web").rglob("*.html")]
    forms = [form for source in sources for form in re.findall("<form.*?</form>", source, re.S)]
    assert len(forms) > 20
    assert [form for form in forms if not form.startswith('<form autocomplete="off"')] == []
    assert [form for form in forms if 'method="post"' in form and "sent_by()" not in form] == []


KEYS = ("mass_kg", "overall_ratio", "handwheel_turns", "input_torque_nm")


def values():
    with open_catalog() as catalog:
        record = catalog.model(NAME)
    return {key: str(getattr(record, key) or "").removesuffix(".0") for key in KEYS}, record.replace(
        **dict.fromkeys(KEYS)
    )


def check_answer(user, own, page, action, answer, unsaved, now):
    """What a form showed is in the catalog after it is saved, and in the draft after any other button."""
    shown = {key: text for key, text in page.form_with("save")["fields"].items() if key in KEYS}
    if answer.status == 409:  # It keeps at least what was typed into it.
        typed = {key: text for key, text in shown.items() if text != page.fields[key] and (key, text) in unsaved}
        assert all(answer.fields[key] == text or text in answer.text for key, text in typed.items())
    elif action == "save":
        assert shown in (now, {})
    else:
        draft = answer if action == "rebase" else user.get(own)
        assert {each for each in shown.items() if each in unsaved} <= draft.fields.items()


@pytest.mark.parametrize("seed", [2])
def test_no_field_changes_that_nobody_typed_and_no_accepted_edit_is_lost(user, seed):
    """Each figure is typed only once, so one that comes back to the catalog shows that an edit was undone."""
    chance, figures = random.Random(seed), map(str, range(1000, 10_000))
    own = user.get("/model/edit", name=NAME).url
    tabs, sent = [user.get(own), user.get(own)], []
    (expected, rest), unsaved, saves = values(), set(), 0
    for _ in range(60):
        tab, key = chance.randrange(2), chance.choice(KEYS)
        step = chance.choices(["type", "command", "press", "resend"], [5, 1.5, 7, 2])[0]
        if step == "command":
            expected[key] = next(figures)
            api.set_values(NAME, {key: expected[key]})
        elif step == "type" and key in tabs[tab].fields:
            unsaved.add((key, figure := next(figures)))
            tabs[tab].form_with("save")["fields"][key] = figure
            if chance.random() < 0.7:  # Else a button is pressed before the script has sent it.
                user.type(tabs[tab], {})
        elif step != "type":
            is_again = step == "resend" and sent
            page, action = chance.choice(sent) if is_again else (tabs[tab], None)
            wishes = ["rebase"] * 9 + ["save"] * 5 + ["compare", "discard"]
            action = action or chance.choice([each for each in wishes if each in page.form_with("save")["buttons"]])
            answer, now = user.press(page, action), values()[0]
            changed = {(key, now[key]) for key in KEYS if now[key] != expected[key]}
            assert answer.status in (200, 409) and changed <= (unsaved if action == "save" else set())
            assert all(figure in (page.form_with("save")["fields"].get(key) or page.text) for key, figure in changed)
            if not is_again:
                check_answer(user, own, page, action, answer, unsaved, now)
                sent.append((page, action))
            expected, unsaved, saves = now, unsaved - changed, saves + bool(changed)
            tabs[tab] = answer if "/drafts/" in answer.url else user.get(own)
        assert values() == (expected, rest)
    assert saves
