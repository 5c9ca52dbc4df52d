"""The standard library's reader is the judge of our zips."""

import io
import zipfile
import zlib

from hypothesis import given
from hypothesis import strategies as st

from crosswalk.exporting.zipping import ZipWriter, deflated


def write(file, members):
    writer = ZipWriter(file, io.BytesIO())
    for name, data in members.items():
        writer.add(name, len(data), zlib.crc32(data), deflated(data))
    writer.add_file("last", io.BytesIO(b"streamed" * 9), io.BytesIO())
    writer.finish(b"a comment")
    return zipfile.ZipFile(file)


@given(st.dictionaries(st.text("abc.~", min_size=1), st.binary()))
def test_members_read_back(members):
    archive = write(io.BytesIO(), members)
    read = {name: archive.read(name) for name in archive.namelist()}
    assert read == members | {"last": b"streamed" * 9}
    assert archive.comment == b"a comment"


def test_more_members_than_a_plain_zip_can_count():
    file = io.BytesIO()
    writer = ZipWriter(file, io.BytesIO())
    member = (1, zlib.crc32(b"x"), deflated(b"x"))
    for number in range(66_000):
        writer.add(str(number), *member)
    writer.finish(b"")
    archive = zipfile.ZipFile(file)
    assert (len(archive.namelist()), archive.read("65999")) == (66_000, b"x")
    # zipfile ignores the count, which other readers trust. It is at byte 32 of the ZIP64 record.
    record = file.getvalue().rpartition(b"PK\6\6")[2]
    assert int.from_bytes(record[28:36], "little") == 66_000


def test_members_beyond_four_gigabytes(tmp_path):
    with (tmp_path / "sparse.zip").open("w+b") as file:
        file.seek(2**32 - 10)
        archive = write(file, {"before": b"one", "after": b"two"})
        assert [archive.read(name) for name in ("before", "after")] == [b"one", b"two"]
        assert archive.getinfo("after").header_offset > 2**32
    (tmp_path / "sparse.zip").unlink()
