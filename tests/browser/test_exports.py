"""Using a run outside the app: saved pages, pictures, links, uploads, notebooks and installs."""

import subprocess
import sys
import venv

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import gbnm
from tests.browser.harness import ROOT, serving


@pytest.fixture
def recorded(tmp_path):
    def my_function(x):
        return (x[0] - 1) ** 2 + abs(x[1]) + x[2] ** 2

    my_function.__name__ = "</script><b>mine"
    run = gbnm.record(my_function, [(-3, 3)] * 3, constraints=lambda x: x[0] - 2, seed=0)
    run.save(tmp_path / "run.json")
    return run, tmp_path / "run.json"


def test_an_exported_page_plays_offline_from_the_same_step(visit, tmp_path):
    lecturer = visit("/?step=11").at_step(11)
    lecturer.press("Next step")
    lecturer.download("Save web page").save_as(tmp_path / "slide.html")
    lecturer.press("Export")
    lecturer.sees("gbnm.minimize")
    assert lecturer.download("Web page that").path().read_bytes().startswith(b"<!doctype html>")
    assert len(lecturer.download("Evaluations").path().read_bytes().splitlines()) == 1001

    offline = visit((tmp_path / "slide.html").as_uri(), offline=True).at_step(12)
    offline.press("Next step")
    offline.at_step(13)


def test_a_picture_has_all_the_layers_and_a_link_has_the_step(visit):
    lecturer = visit("/?step=45", permissions=["clipboard-read", "clipboard-write"]).at_step(45)
    pixels = np.array(Image.open(lecturer.download("Save picture").path()).convert("RGB"))
    landscape = pixels[:, : pixels.shape[1] // 2]
    ground, star, simplex = (112, 172, 176), (255, 216, 77), (20, 128, 200)
    assert all((landscape == colour).all(axis=2).any() for colour in (ground, star, simplex))
    lecturer.press("Copy link")
    lecturer.sees("copied")
    visit(lecturer.page.evaluate("navigator.clipboard.readText()")).at_step(45)


def test_upload_a_run_then_a_broken_one(visit, recorded):
    run, path = recorded
    engineer = visit().at_step(0)
    engineer.choose("Problem", "Open a recorded run")
    engineer.page.locator("input[type=file]").set_input_files(path)
    expect(engineer.player).to_have_attribute("data-steps", str(run.step_count))
    engineer.sees("A recorded run of </script><b>mine")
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
    def call(*command):
        subprocess.run(command, check=True, cwd=tmp_path, stdout=subprocess.DEVNULL)

    call(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    call(scripts / "pip", "install", "--no-compile", *tmp_path.glob("*.whl"))
    with serving([scripts / "gbnm", "--no-browser", "--port"], cwd=tmp_path) as installed:
        user = visit(f"{installed.url}/?scenario=shrink").at_step(4)
        expect(user.page.get_by_test_id("stSidebar")).to_have_css(
            "background-color", "rgb(243, 246, 249)"
        )
        user.page.goto(f"{installed.url}/papers?table=constrained-2")
        user.press("Run the experiment")
        user.sees("Finished")

    call(scripts / "pip", "install", "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    run, path = recorded
    with serving(
        [scripts / "gbnm", "view", path, "--no-browser", "--port"], cwd=tmp_path
    ) as viewer:
        expect(visit(viewer.url).player).to_have_attribute("data-steps", str(run.step_count))
