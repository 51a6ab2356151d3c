"""The recorded versions fit the declared ranges, and name no particular registry or machine."""

import json
import tomllib

import pytest
from packaging.requirements import Requirement

from gbnm.paths import APP_ROOT

SYSTEMS = {"linux": "posix", "darwin": "posix", "win32": "nt"}


def text(name):
    return (APP_ROOT / name).read_text("utf-8")


def requirements(name):
    lines = (line.partition("#")[0].strip() for line in text(name).splitlines())
    return [Requirement(line) for line in lines if line]


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_declared_package_has_one_recorded_version_in_its_range(system):
    extras = tomllib.loads(text("pyproject.toml"))["project"]["optional-dependencies"].values()
    declared = requirements("requirements.txt")
    declared += [Requirement(line) for extra in extras for line in extra]
    recorded = requirements("constraints.txt")
    for minor in range(11, 17):
        python = {"python_version": f"3.{minor}", "python_full_version": f"3.{minor}.0"}
        machine = python | {"sys_platform": system, "os_name": SYSTEMS[system]}
        pins = [pin for pin in recorded if not pin.marker or pin.marker.evaluate(machine)]
        for each in declared:
            found = [
                exact.version for pin in pins if pin.name == each.name for exact in pin.specifier
            ]
            assert len(found) == 1 and found[0] in each.specifier, f"{each}: run `make record`"


def test_the_lock_file_was_made_from_package_json():
    declared = json.loads(text("package.json"))["devDependencies"]
    locked = json.loads(text("package-lock.json"))["packages"][""]["devDependencies"]
    assert locked == declared, "Run `make record`."


def test_the_recorded_versions_name_no_registry_and_no_folder():
    assert "/" not in text("constraints.txt")
    packages = json.loads(text("package-lock.json"))["packages"]
    assert [name for name, package in packages.items() if "resolved" in package] == []
