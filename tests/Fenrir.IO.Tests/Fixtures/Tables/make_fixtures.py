"""Writes the binary fixtures beside this file. Needs h5py and openpyxl."""
import datetime
from pathlib import Path

import h5py
import openpyxl

HERE = Path(__file__).parent


def write_biom(name, declared_length=None):
    """Three features by four samples, laid out as biom-format does."""
    with h5py.File(HERE / name, "w") as file:
        def add(path, values, dtype):
            file.create_dataset(path, data=values, dtype=dtype, compression="gzip")

        file.attrs["format-version"] = (2, 1)
        file.attrs["type"] = "OTU table"
        text = h5py.string_dtype()
        add("observation/ids", ["a", "b", "é"], text)
        add("sample/ids", ["s1", "s2", "s3", "s4"], text)
        add("sample/metadata/day", ["3", "1", "2", "1"], text)
        add("sample/metadata/site", ["gut", "gut", "gut", "skin"], text)
        add("observation/matrix/indptr", [0, 2, 5, 6], "int32")
        add("observation/matrix/indices", [0, 2, 0, 1, 3, 3], "int32")
        if declared_length:
            file.create_dataset("observation/matrix/data", (declared_length,), "float64", chunks=(1024,))
        else:
            add("observation/matrix/data", [5, 3_000_000_000, 1, 2, 4, 9], "float64")


def write_workbook(name, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if title == "Months":
            for cell in sheet["A"][1:]:
                cell.number_format = "mmm-yy"
    book.save(HERE / name)


write_biom("counts.biom")
write_biom("oversized.biom", declared_length=1 << 40)
COUNTS = [
    ["Pond survey"], [],
    ["site", "date", "Café", "b"],
    ["Zürich", datetime.date(2024, 1, 5), 1200, 3], [],
    ["Zürich", datetime.date(2024, 1, 19), "15", 12345],
    ["Bern", datetime.date(2024, 2, 2), 8, 0],
]
MONTHS = [["month", "a", "b"], [datetime.date(1983, 1, 1), 1, 2], [datetime.date(1983, 2, 1), 3, 4]]
write_workbook("counts.xlsx", {"Counts": COUNTS})
write_workbook("two-sheets.xlsx", {"Counts": COUNTS, "Months": MONTHS})
