import unicodedata

import pytest
from openpyxl import Workbook, load_workbook

from antlib.classroom import Sheet
from antlib.classroom._class_list import read_class_list
from antlib.classroom.cli import main

NAMES = ["Студент Первый", "Студент Второй", "Student Three"]
LAYOUTS = {
    "bare": "{0}\n{1}\n{2}\n",
    "numbered": "1;{0}\r\n2;{1}\r\n3;{2}",
    "semicolons": "№;Ф.И.О.;Группа\r\n1;{0};Р-31\r\n2; {1} ;Р-31\r\n;;\r\n3;{2};Р-32\r\n",
    "titled": "Список группы Р-31\n\nФИО,Балл\n{0},5\n{1},4\n\n{2},3\nИтого: 3,\n",
    "tabs": "id\tNAME\n7\t{0}\n8\t{1}\n9\t{2}\n",
    "parts": "Фамилия;Имя\nСтудент;Первый\nСтудент;Второй\nStudent;Three\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_list_as_people_save_it(tmp_path, layout, encoding):
    path = tmp_path / "class.csv"
    path.write_bytes(LAYOUTS[layout].format(*NAMES).encode(encoding))
    assert read_class_list(path).names == NAMES


def test_a_workbook_as_the_list(tmp_path):
    book = Workbook()
    for row in [["Login", "Name"], *enumerate(NAMES, 101)]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert read_class_list(tmp_path / "class.xlsx").names == NAMES
    assert read_class_list(tmp_path / "class.xlsx", ["login"]).names == ["101", "102", "103"]


def test_an_ambiguous_list_names_the_option_that_settles_it(tmp_path):
    path = tmp_path / "class.csv"
    path.write_text("One, Pupil\nTwo, Pupil\n")
    with pytest.raises(ValueError, match="--column"):
        read_class_list(path)
    assert read_class_list(path, ["2", "1"]).names == ["Pupil One", "Pupil Two"]


@pytest.mark.parametrize(
    "text, cause", [("", "no names"), ("Name\n", "no names"), ('Name\n"One\nTwo\n', "quote")]
)
def test_a_broken_list_is_refused(tmp_path, text, cause):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(SystemExit, match=cause):
        main(["assign", str(tmp_path / "class.csv")])
    assert not (tmp_path / "class-key.xlsx").exists()


def test_the_key_from_list_to_workbook(tmp_path, capsys):
    names = ["Студент Первый", "=1+1", "007", "+Two", "студент  ПЕРВЫЙ"]
    path, key = tmp_path / "class.csv", tmp_path / "class-key.xlsx"
    path.write_bytes("\r\n".join(["ФИО;Группа", *(f"{name};1" for name in names)]).encode("cp1251"))
    main(["assign", str(path)])
    assert "Duplicate name 'студент ПЕРВЫЙ' on lines 2 and 6" in capsys.readouterr().err

    book = load_workbook(key)
    assert book.sheetnames == [f"Sheet 0{number}" for number in range(9)]
    cells = book["Sheet 01"]["A"][1:]
    assert [(c.value, c.data_type) for c in cells] == [(" ".join(n.split()), "s") for n in names]
    header, *rows = book["Sheet 01"].values
    for row in rows:
        entry, sheet = dict(zip(header, row, strict=True)), Sheet("01", row[0])
        assert entry["Task 1 given: n"] == sheet.given(1).n
        sheet.check(1, null_width_deg=entry["Task 1 answer: null_width_deg"])
        assert "✔ null_width_deg" in capsys.readouterr().out

    before = key.read_bytes()
    with pytest.raises(SystemExit, match="exists already"):
        main(["assign", str(path)])
    assert key.read_bytes() == before


@pytest.mark.parametrize(
    "spelling",
    [
        "  ЗЕЛЁНЫЙ   студент ",
        "Зеленый\u00a0Студент",
        "\ufeffЗелёный Студент\u200b",
        unicodedata.normalize("NFD", "Зелёный Студент"),
    ],
)
def test_spelling_does_not_change_a_variant(spelling):
    assert Sheet("01", spelling).given(1) == Sheet("01", "Зелёный Студент").given(1)
    assert Sheet("01", spelling).given(1) != Sheet("01").given(1)


def test_a_student_number_is_the_same_as_text_or_number():
    assert Sheet("01", 42).given(1) == Sheet("01", "42").given(1) == Sheet("01", "0042").given(1)
