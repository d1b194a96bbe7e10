import contextlib
import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify import InputError
from verify._cases.damage import read_damage

EXPECTED = [(3, 1.25, 1), (12, 20.5, 0.4)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("damage") / "list.csv"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [row[1:] for row in read_damage(path)]

    return read


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize(
    "content",
    [
        "cable,x,loss\n3,1.25,\n12,20.5,0.4",
        '\ufeff LOSS , Note,X (MM), Cable No.\r\n1,"a, b",1250,3\r\n\r\n,,,\r\n0.4,,20500,12\r\n',
        "Belt 7, inspected; cable and x below\n\ncable;x [cm];loss %\n3;125;100\n12;2 050,0;40\n",
        "sep=;\ncable;x;loss\n3;1,25;1\n12;20,500;0,4\n",
        'cable,x,loss\n3,"1,25",1\n12,"20,5",40%\n',
        "cable\tx_mm\tloss\tx error\n3.0\t1,250.0\t1\t5\n12\t20.5 m\t.4\t5\n".encode("utf-16"),
        "cable,x,loss\r3,1.25,1\r12,2.05E+01,0.4\r".encode("utf-16-be"),
        "Лента №7\ncable;х (мм);loss;заметка\n3;1250;1;обрыв\n12;20500;0,4;износ\n".encode(
            "cp1251"
        ),
        "cable;x (µm);loss;note\n3;1250000;1;arrêté\n12;20500000;0,4;über\n".encode("cp1252"),
    ],
)
def test_lists_as_people_save_them(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no row is a header"),
        ("3,1.5\n4,2", "no row is a header"),
        ("cable,x\n3,1,5", "row 2: there are more cells than headings"),
        ("cable;x\n3;1.250", "row 2, x: '1.250' is ambiguous"),
        ("cable\tx\n3\t1,250", "ambiguous"),
        ("cable;x\n3;2.5\n4;1,250", "row 3, x: '1,250' is ambiguous"),
        ("cable,x,X (mm)\n3,1,1000", "two columns are named 'x'"),
        ("cable,x (kg)\n3,1", "row 1: 'kg' is not a unit of length"),
        ("cable,x (furlongz)\n3,1", "not a unit"),
        ("cable,x,losses\n3,1,0.5", "if the column 'losses' is the loss"),
        ("title\ncable,x\n\n3,", "row 4, x: the cell is empty"),
        ("cable,x\n3,NaN", "row 2, x: 'NaN' is not a number"),
        ("cable,x\n3,1e999", "not finite"),
        ("cable,x\n3-4,1", "not the number of one cable"),
        ("cable,x\n3,1_0", "not a unit"),
        ('cable,x,note\n3,1,"open\n4,2,b\n5,3,c\n', "row 2: a quote seems to be left open"),
        ("cable,x\n" + "3,1\n" * 60_000, "rows at most"),
        (b"PK\x03\x04 not a workbook", "xlsx"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    ],
    ids=lambda item: str(item)[:24],
)
def test_what_cannot_be_read_for_sure_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"list.csv: .*{message}"):
        read(content)


def test_a_workbook(tmp_path):
    rows = [
        ["Belt 7"],
        [],
        [None, "Cable", "x (mm)", "loss (%)"],
        [None, 3, 1250, 100],
        [None, "12", 20500, 0.4],
    ]
    book = workbook(tmp_path / "list.xlsx", [["cover"]], rows)
    book.worksheets[-1]["D5"].number_format = "0%"
    book.save(tmp_path / "list.xlsx")
    assert [row[1:] for row in read_damage(tmp_path / "list.xlsx")] == EXPECTED


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ([[["cable", "x", "loss"], [3, 1, "=1/2"]]], "no stored value"),
        ([[["cable", "x"], [3, datetime.date(2020, 5, 1)]]], "row 2, x"),
        ([[["cable", "x"], [True, 1]]], "row 2, cable"),
        ([[["cable", "x"]], [["cable", "x"]]], "both hold a damage list"),
    ],
)
def test_workbooks_that_are_refused(tmp_path, sheets, message):
    workbook(tmp_path / "list.xlsx", *sheets)
    with pytest.raises(InputError, match=message):
        read_damage(tmp_path / "list.xlsx")


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(st.integers(1, 400), st.integers(-(10**7), 10**7), st.integers(1, 100)),
        max_size=5,
    ),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ","), (";", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1251", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.permutations(range(3)),
)
def test_any_way_of_saving_gives_the_same_list(read, rows, dialect, encoding, newline, order):
    (delimiter, mark), expected = dialect, [(c, x / 1000, loss / 100) for c, x, loss in rows]
    cells = [("Cable ", " X", "LOSS")]
    cells += [
        (str(c), f"{x:.3f}".replace(".", mark), f"{loss:.2f}".replace(".", mark))
        for c, x, loss in expected
    ]
    lines = ["Survey, 20 °C", *(delimiter.join(row[k] for k in order) for row in cells)]
    assert read(newline.join(lines).encode(encoding)) == expected


@settings(max_examples=600)
@given(
    st.one_of(
        st.binary(max_size=40), st.text(',;\t"\n\r 0123.-e%m(\0é', max_size=40).map(str.encode)
    ),
    st.sampled_from([b"", b"cable,x\n", b"cable;x;loss\n"]),
)
def test_any_bytes_are_read_or_refused(read, body, header):
    with contextlib.suppress(InputError):
        assert all(abs(value) < float("inf") for row in read(header + body) for value in row)
