"""Saving keeps a file's permissions, and never replaces a read-only file, a pipe or a device.

Every test holds both for root and for an ordinary user.
"""

import os
import stat
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gbnm
from gbnm.paths import APP_ROOT
from gbnm.storage import atomic, files

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no file modes")
OTHER_ID = 54321  # a user and a group that own nothing else


def record(fun=sum, max_evals=20, **arguments):
    return gbnm.record(fun, [(0, 1), (0, 1)], max_evals=max_evals, seed=1, **arguments)


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def give_to_another_group(path):
    groups = {OTHER_ID} if os.geteuid() == 0 else set(os.getgroups()) - {path.stat().st_gid}
    if not groups:
        pytest.skip("this user is in only one group")
    os.chown(path, -1, min(groups))


@pytest.fixture(autouse=True)
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@pytest.fixture
def path(tmp_path):
    """A saved run of 10 evaluations."""
    record(max_evals=10).save(tmp_path / "run.json")
    return tmp_path / "run.json"


@pytest.fixture(params=["save", "record"])
def overwrite(request):
    """Each of the two ways to put a run of 20 evaluations into an existing file."""
    if request.param == "save":
        return record().save
    return lambda path: record(path=path, resume=True)


def test_a_new_file_gets_the_usual_mode(path):
    assert mode_of(path) == 0o644


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664, 0o666, 0o755])
def test_the_mode_is_kept(path, overwrite, mode):
    path.chmod(mode)
    overwrite(path)
    assert (mode_of(path), gbnm.load(path).result.nfev) == (mode, 20)


def test_the_owner_and_the_group_are_kept(path, overwrite):
    give_to_another_group(path)
    if os.geteuid() == 0:
        os.chown(path, OTHER_ID, -1)
    before = path.stat()
    overwrite(path)
    assert (path.stat().st_uid, path.stat().st_gid) == (before.st_uid, before.st_gid)


def test_if_the_group_cannot_be_kept_the_new_group_gains_nothing(path, overwrite, monkeypatch):
    def not_a_member(*_):
        raise PermissionError(1, "Operation not permitted")

    give_to_another_group(path)
    path.chmod(0o664)
    monkeypatch.setattr(os, "fchown", not_a_member)
    overwrite(path)
    assert mode_of(path) == 0o644


def test_an_access_control_list_is_kept(path, overwrite):
    # Tag, permissions and id for the owner, one more user, the group, the mask and all others.
    entries = [(1, 6, -1), (2, 4, OTHER_ID), (4, 0, -1), (16, 4, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, "system.posix_acl_access", acl)
    except (AttributeError, OSError):
        pytest.skip("this file system has no access control lists")
    overwrite(path)
    assert os.getxattr(path, "system.posix_acl_access") == acl


def test_the_temporary_file_is_private_from_its_creation(path, overwrite, monkeypatch):
    modes, real_open = [], os.open

    def watched_open(*arguments, **keywords):
        descriptor = real_open(*arguments, **keywords)
        modes.append(stat.S_IMODE(os.fstat(descriptor).st_mode))
        return descriptor

    path.chmod(0o600)
    monkeypatch.setattr(os, "open", watched_open)
    overwrite(path)
    assert set(modes) == {0o600}


def test_a_private_file_is_private_throughout_a_recording_even_after_a_failed_start(tmp_path):
    path, modes = tmp_path / "run.json", set()
    path.touch(0o600)
    with pytest.raises(ZeroDivisionError):
        record(lambda x: 1 / 0, path=path, resume=True)
    record(path=path, resume=True, x0=[0.5, 0.5], callback=lambda _: modes.add(mode_of(path)))
    assert modes == {mode_of(path)} == {0o600}


@pytest.mark.parametrize("mode", [0o444, 0o400])
def test_a_read_only_file_is_refused_and_left_alone(path, overwrite, mode):
    before = path.read_bytes()
    path.chmod(mode)
    with pytest.raises(PermissionError, match=r"read-only.*run\.json"):
        overwrite(path)
    assert [(each.read_bytes(), mode_of(each)) for each in path.parent.iterdir()] == [
        (before, mode)
    ]


def test_a_symbolic_link_stays_and_its_target_is_replaced(path, overwrite):
    link = path.with_name("link.json")
    link.symlink_to(path.name)
    path.chmod(0o600)
    overwrite(link)
    assert link.is_symlink()
    assert (mode_of(path), gbnm.load(path).result.nfev) == (0o600, 20)


def test_a_symbolic_link_to_a_missing_file_creates_it(tmp_path, overwrite):
    (tmp_path / "link.json").symlink_to("run.json")
    overwrite(tmp_path / "link.json")
    assert gbnm.load(tmp_path / "run.json").result.nfev == 20


def test_saving_writes_through_a_pipe(tmp_path):
    run, pipe = record(max_evals=1000), tmp_path / "pipe"  # more than a pipe holds at once
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_text)
        run.save(pipe)
    assert received.result() == files.dumps(run)
    assert pipe.is_fifo()


def test_a_pipe_that_nothing_reads_is_refused(tmp_path, overwrite, monkeypatch):
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises((OSError, ValueError), match="ordinary file"):
        overwrite(tmp_path / "pipe")
    assert [each.is_fifo() for each in tmp_path.iterdir()] == [True]


def test_saving_writes_through_a_device():
    """A terminal of the test's own stands for /dev/null, which a faulty save would destroy."""
    reader, terminal = os.openpty()
    device = Path(os.ttyname(terminal))
    atomic.write_atomically(device, b"run")
    assert os.read(reader, 3) == b"run"
    with pytest.raises(ValueError, match="ordinary file"):
        record(pytest.fail, path=device, resume=True)
    assert device.is_char_device()
    os.close(reader)
    os.close(terminal)


def test_saving_to_standard_output_adds_to_the_log_that_it_is_sent_to(tmp_path):
    script = (
        "import gbnm\n"
        "gbnm.record(sum, [(0, 1), (0, 1)], max_evals=20, seed=1).save('/dev/fd/1')\n"
        "print('after')"
    )
    log = tmp_path / "log"
    log.write_text("before\n")
    with log.open("a") as output:
        subprocess.run([sys.executable, "-c", script], cwd=APP_ROOT, stdout=output, check=True)
    assert log.read_text() == f"before\n{files.dumps(record())}after\n"
