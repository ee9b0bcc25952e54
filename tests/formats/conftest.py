import openpyxl
import pytest

import deap_asp as asp


@pytest.fixture
def write(tmp_path):
    def write(content, name="product.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    def workbook(sheets, name="book.xlsx"):
        book = openpyxl.Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / name)
        return tmp_path / name

    return workbook


@pytest.fixture
def refusal():
    def refusal(*arguments, **options):
        with pytest.raises(asp.InputError) as error:
            asp.load(*arguments, **options)
        return str(error.value)

    return refusal
