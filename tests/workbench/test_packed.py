import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.io.packed import Packed
from workbench.io.text import decode, decoded_lines


@pytest.mark.parametrize("count", [0, 1, 1024, 1025, 3000])
def test_it_reads_as_the_list_does(count):
    items = [(number, [str(number)]) for number in range(count)]
    packed = Packed(items)
    assert list(packed) == items and len(packed) == count
    assert [packed[-n] for n in range(1, count + 1, 97)] == items[::-97]
    assert list(packed[1000:]) == items[1000:]
    with pytest.raises(IndexError):
        packed[count]


@given(st.text("a,é\r\n"), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
def test_lines_are_those_of_the_whole_text(text, encoding):
    content = f"{text}end\x1a".encode(encoding)
    assert list(decoded_lines(content)) == decode(content).split("\n")


@pytest.mark.parametrize(("start", "count"), [(0, 0), (1, 1023), (1030, 1500), (2990, 10)])
def test_parts_that_share_pages_are_lists_of_their_own(start, count):
    whole = Packed(range(3000))
    part = whole[start:].first(count)
    part.append(-1)
    expected = [*range(start, start + count), -1]
    assert list(part) == expected and part.at([count, 0]) == [-1, expected[0]]
    assert list(whole) == list(range(3000))
