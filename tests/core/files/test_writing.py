"""Finding out whether a file can be written, before the long work of making it."""

import pytest

from kinsyn_wb.core.files.writing import check_writable


def test_the_check_leaves_the_folder_and_an_earlier_file_as_they_were(tmp_path):
    earlier = tmp_path / "earlier.gif"
    earlier.write_text("kept")
    check_writable(earlier)
    check_writable(tmp_path / "new.gif")
    assert list(tmp_path.iterdir()) == [earlier] and earlier.read_text() == "kept"


@pytest.mark.parametrize("name", ["missing/film.gif", "folder.gif"])
def test_a_place_that_cannot_be_written_is_refused_by_its_own_name(tmp_path, name):
    (tmp_path / "folder.gif").mkdir()
    with pytest.raises(OSError) as caught:
        check_writable(tmp_path / name)
    assert caught.value.filename == str(tmp_path / name)
