"""A file is written whole or not at all."""

import os
import stat
import subprocess
import sys

import pytest

from binwa._formats.files import replacing, write_whole
from tests.formats.samples import error_of

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_a_new_file_is_like_any_other(tmp_path):
    write_whole(tmp_path / "ours", "é\n")
    (tmp_path / "plain").touch()
    assert (tmp_path / "ours").read_bytes() == b"\xc3\xa9\n"
    assert (tmp_path / "ours").stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_permissions_and_links_stay(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch()
    file.chmod(0o640)
    link.symlink_to("file")
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o640)


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("old")

    def write_half():
        with replacing(file) as temporary:
            assert temporary.suffix == ".csv"
            temporary.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_half()
    assert file.read_text() == "old"
    assert list(tmp_path.iterdir()) == [file]


def test_places_that_cannot_be_written(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    assert "no such file or directory" in error_of(write_whole, tmp_path / "a" / "b", "").message
    assert "is a directory" in error_of(write_whole, tmp_path, "").message
    assert "is a directory" in error_of(write_whole, f"{tmp_path}/new/", "").message
    assert "symbolic links" in error_of(write_whole, tmp_path / "loop", "").message
    assert "name of a file" in error_of(write_whole, "", "").message


def test_a_read_only_file_is_left_alone(tmp_path):
    file = tmp_path / "file"
    file.touch(0o444)
    if os.access(file, os.W_OK):
        pytest.skip("this user may write any file")
    assert "permission denied" in error_of(write_whole, file, "new").message
    assert file.read_text() == ""


def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_whole(tmp_path / "pipe", "text")
    assert os.read(reader, 10) == b"text"
    assert (tmp_path / "pipe").is_fifo()
    os.close(reader)


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output_keeps_what_it_has(name, tmp_path):
    code = f"from binwa._formats.files import *; print(2); write_whole({name!r}, '3\\n'); print(4)"
    (tmp_path / "log").write_text("1\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([sys.executable, "-c", code], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "1\n2\n3\n4\n"
