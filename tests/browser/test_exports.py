"""Using a run outside the app: saved pages, pictures, links, uploads, notebooks and installs."""

import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

import gbnm
from gbnm.player.scene import SceneKey
from gbnm.settings.settings import Settings
from tests.browser.harness import ROOT, serving
from tests.browser.test_screens import AXE, PHONE, SERIOUS_FAULTS
from tests.environments import Environment


@pytest.fixture
def recorded(tmp_path):
    def my_function(x):
        return (x[0] - 1) ** 2 + abs(x[1]) + x[2] ** 2

    my_function.__name__ = "</script><b>mine"
    run = gbnm.record(my_function, [(-3, 3)] * 3, constraints=lambda x: x[0] - 2, seed=0)
    run.save(tmp_path / "run.json")
    return run, tmp_path / "run.json"


def open_menu(visitor):
    visitor.player.get_by_role("button", name="Export").click()
    return visitor.player.get_by_role("group", name="Export")


def export(visitor, name):
    open_menu(visitor)
    return visitor.download(name)


def test_an_exported_page_plays_offline_and_makes_a_video_of_what_it_shows(visit, tmp_path):
    lecturer = visit("/?step=11").at_step(11)
    lecturer.press("Next step")
    export(lecturer, "Save web page").save_as(tmp_path / "slide.html")

    # At this width, a frame of the video has the same pixels as a saved picture.
    offline = visit((tmp_path / "slide.html").as_uri(), offline=True).at_step(12)
    offline.page.set_viewport_size({"width": 600, "height": 844})
    offline.press("Next step")
    picture = Image.open(export(offline.at_step(13), "Save picture").path()).convert("RGB")
    offline.page.keyboard.press("Home")
    menu = open_menu(offline)
    expect(menu.get_by_role("button")).to_have_text(
        ["Save picture PNG", "Save video GIF, for slides"]
    )
    menu.get_by_label("at this pace").select_option("3")
    menu.get_by_label("From step").fill("10")
    for last, words in [
        ("9999", "Give whole numbers from 0 to"),
        ("10", "must end at least one step after"),
        ("400", "the limit is 60"),
        ("13", "It lasts 4 seconds"),
    ]:
        menu.get_by_label("to step").fill(last)
        expect(menu).to_contain_text(words)
        expect(menu.get_by_role("button", name="Save video")).to_be_enabled(enabled=last == "13")
    video = Image.open(offline.download("Save video").path())
    offline.at_step(0)
    frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(video)]
    assert sum(frame.info["duration"] for frame in frames) == 4000
    assert len({frame.tobytes() for frame in frames}) > 10
    errors = np.abs(np.array(frames[-1], int) - np.array(picture, int))
    assert errors.mean() < 0.5
    assert errors.max() < 40


def test_the_menu_works_by_keyboard_on_a_phone_and_a_video_can_be_cancelled(visit):
    student = visit("/compare?step=30").at_step(30)
    page, keyboard = student.page, student.page.keyboard
    page.set_viewport_size(PHONE)
    button = student.player.get_by_role("button", name="Export")
    button.press("Enter")
    menu = student.player.get_by_role("group", name="Export")
    expect(menu).to_be_in_viewport(ratio=1)
    page.evaluate(AXE.read_text(encoding="utf-8"))
    assert not page.evaluate(SERIOUS_FAULTS)
    keyboard.press("Tab")
    expect(menu.get_by_role("button", name="Copy link")).to_be_focused()
    keyboard.press("Escape")
    expect(menu).to_be_hidden()
    expect(button).to_be_focused()

    downloads = []
    student.on("download", lambda download: downloads.append(download))
    keyboard.press("Enter")
    student.press("Save video")
    page.wait_for_function("document.querySelector('.gbnm progress').value > 2")
    student.press("Cancel")
    student.at_step(30)
    assert not downloads


def test_a_picture_has_all_the_layers_and_a_link_has_the_step(visit):
    lecturer = visit("/?step=45").at_step(45)
    lecturer.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    lecturer.press("Whole box")
    pixels = np.array(
        Image.open(export(lecturer.at_step(45), "Save picture").path()).convert("RGB")
    )
    landscape = pixels[:, : pixels.shape[1] // 2]
    ground, star, simplex = (112, 172, 176), (255, 216, 77), (20, 128, 200)
    assert all((landscape == colour).all(axis=2).any() for colour in (ground, star, simplex))
    open_menu(lecturer)
    lecturer.press("Copy link")
    lecturer.sees("copied")
    visit(lecturer.page.evaluate("navigator.clipboard.readText()")).at_step(45)


def test_only_a_tuned_link_is_said_to_depend_on_the_machine(visit):
    for options, count in (("", 0), ("&gradient_steps=true", 1)):
        menu = open_menu(visit(f"/?max_evals=50&step=0{options}").at_step(0))
        expect(menu.get_by_role("button", name="Copy link")).to_be_visible()
        expect(menu.get_by_text("on another machine")).to_have_count(count)


def test_a_picture_has_all_of_a_remedy_that_is_broken_across_lines(visit_saved):
    settings = Settings.of("rosenbrock", max_evals=300, penalty_step=1e-6)
    engineer = visit_saved(SceneKey(settings).scene_of(settings.run()))
    code = engineer.open_tab("Diagnosis").locator("code").first
    # A narrow paragraph breaks the code in mid-word, and a colour of its own gives away its ink.
    code.evaluate("e => { e.parentNode.style.width = '8em'; e.style.color = '#f0f' }")
    picture = Image.open(export(engineer, "Save picture").path()).convert("RGB")
    rows, columns = (np.abs(np.array(picture, int) - (255, 0, 255)).sum(axis=2) < 90).nonzero()
    box = code.bounding_box()
    assert code.evaluate("e => e.getClientRects().length") > 1
    assert np.ptp(columns) / 2 == pytest.approx(box["width"], abs=10)
    assert np.ptp(rows) / 2 == pytest.approx(box["height"], abs=10)


def test_the_data_is_that_of_the_chosen_run_and_text_is_shown_without_a_clipboard(visit):
    student = visit("/compare?max_evals=90&b_n_candidates=3").at_step(0)
    student.page.evaluate("delete Navigator.prototype.clipboard")  # as over plain http
    menu = open_menu(student)
    menu.get_by_label("Data of").select_option(index=1)
    student.press("Copy Python")
    expect(menu.locator("pre")).to_contain_text("n_candidates=3")
    assert "gbnm.minimize" in student.page.evaluate("getSelection().toString()")
    table = student.download("Evaluations")
    assert table.suggested_filename == "gbnm-branin-2-evaluations.csv"
    assert table.path().read_bytes().startswith(b"\xef\xbb\xbfevaluation,")
    assert len(table.path().read_bytes().splitlines()) == 91


def test_upload_a_run_then_a_broken_one(visit, recorded):
    run, path = recorded
    engineer = visit().at_step(0)
    engineer.choose("Problem", "Open a recorded run")
    engineer.page.locator("input[type=file]").set_input_files(path)
    expect(engineer.player).to_have_attribute("data-steps", str(run.step_count))
    engineer.sees("A recorded run of </script><b>mine")
    engineer.page.go_back()
    engineer.has_run(Settings())
    engineer.page.go_forward()
    expect(engineer.player).to_have_attribute("data-steps", str(run.step_count))
    engineer.press("Scatter")
    engineer.sees("Evaluations on 2 of 3 variables")

    path.with_name("cut.json").write_bytes(path.read_bytes()[:5000])
    engineer.page.locator("input[type=file]").set_input_files(path.with_name("cut.json"))
    engineer.sees("it is truncated")
    expect(engineer.player).to_have_attribute("data-steps", str(run.step_count))


def test_a_run_displays_as_the_player_in_a_notebook(visit, recorded, tmp_path):
    run, _ = recorded
    (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{run._repr_html_()}", "utf-8")
    cell = visit((tmp_path / "cell.html").as_uri(), offline=True).page.frame_locator("iframe")
    cell.get_by_role("button", name="Next step").click()
    expect(cell.get_by_test_id("gbnm-player")).to_have_attribute("data-step", "1")


def test_installed_from_a_wheel_or_from_git_the_command_starts_the_whole_app(
    visit, recorded, tmp_path
):
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    environment = Environment(tmp_path / "env")
    environment.install(*tmp_path.glob("*.whl"))
    command = environment.program("gbnm")
    with serving([command, "--no-browser", "--port"], cwd=tmp_path) as installed:
        user = visit(f"{installed.url}/?scenario=shrink").at_step(4)
        expect(user.page.get_by_test_id("stSidebar")).to_have_css(
            "background-color", "rgb(243, 246, 249)"
        )
        user.page.goto(f"{installed.url}/papers?table=constrained-2")
        user.press("Run the experiment")
        user.sees("Finished")

    environment.install("--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    run, path = recorded
    with serving([command, "view", path, "--no-browser", "--port"], cwd=tmp_path) as viewer:
        expect(visit(viewer.url).player).to_have_attribute("data-steps", str(run.step_count))
