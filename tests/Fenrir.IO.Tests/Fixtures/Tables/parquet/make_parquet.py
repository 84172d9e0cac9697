"""Writes Parquet with three independent writers, and beside each set the text that its cells must have.

Needs pyarrow, duckdb, pandas and fastparquet.
"""
import datetime as dt
import random
import uuid
from decimal import Decimal
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

here = Path(__file__).parent
random.seed(1)
pd.options.future.infer_string = False  # fastparquet cannot write the newer strings.
ROWS = 40
START = dt.datetime(2024, 3, 30, 22, 15, 1)


def column(make):
    return [None if random.random() < 0.15 else make(i) for i in range(ROWS)]


def whole(least, most):
    return column(lambda i: [least, most][i] if i < 2 else random.randint(least, most))


def eighths(i):
    return random.randint(-200, 200) / 8


def instant(i):
    return START + dt.timedelta(hours=i)


def text(value):
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, dt.datetime):
        return value.replace(tzinfo=None).isoformat() + ("Z" if value.tzinfo else "")
    if isinstance(value, dt.timedelta):
        return text(value / dt.timedelta(days=1))
    return f"{float(value):g}" if isinstance(value, (float, Decimal)) else str(value)


def expect(name, columns):
    rows = [list(columns), *(map(text, row) for row in zip(*columns.values()))]
    (here / f"{name}.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")


words = column(lambda i: random.choice(["a", "007", "1,234", "1e5", "Łódź", "漢字"]))
typed = {
    "row": (pa.int32(), list(range(ROWS))),
    "bool": (pa.bool_(), column(lambda i: random.random() < 0.5)),
    "bool_runs": (pa.bool_(), [i >= 24 for i in range(ROWS)]),
    **{f"int{n}": (getattr(pa, f"int{n}")(), whole(-(2 ** (n - 1)), 2 ** (n - 1) - 1)) for n in (8, 16, 32, 64)},
    **{f"uint{n}": (getattr(pa, f"uint{n}")(), whole(0, 2**n - 1)) for n in (8, 16, 32, 64)},
    "float16": (pa.float16(), column(lambda i: random.randint(-20, 20) / 2)),
    "float32": (pa.float32(), column(lambda i: random.randint(-99, 99) / 10)),
    "float64": (pa.float64(), column(eighths)),
    "decimal9": (pa.decimal128(9, 3), column(lambda i: Decimal(eighths(i)))),
    "decimal30": (pa.decimal128(30, 3), column(lambda i: Decimal(eighths(i)))),
    "text": (pa.string(), words),
    "large_text": (pa.large_string(), words),
    "label": (pa.dictionary(pa.int8(), pa.string()), words),
    "date": (pa.date32(), column(lambda i: dt.date(1969, 12, 1) + dt.timedelta(days=500 * i))),
    "clock32": (pa.time32("ms"), column(lambda i: instant(i).time())),
    "clock64": (pa.time64("us"), column(lambda i: instant(i).time())),
    **{f"stamp_{unit}": (pa.timestamp(unit), column(instant)) for unit in ("ms", "us", "ns")},
    "zoned": (pa.timestamp("us", "Europe/Berlin"), column(lambda i: instant(i).replace(tzinfo=dt.timezone.utc))),
}
values = {name: cells for name, (_, cells) in typed.items()}
expect("types", values)


def array(kind, cells):
    return pa.array(cells, pa.float32()).cast(kind) if kind == pa.float16() else pa.array(cells, kind)


table = pa.table({name: array(*spec) for name, spec in typed.items()})
integers = [name for name in typed if "int" in name or "stamp" in name or name == "date"]
delta = {name: "DELTA_BINARY_PACKED" for name in integers}
delta |= {"text": "DELTA_BYTE_ARRAY", "large_text": "DELTA_LENGTH_BYTE_ARRAY", "bool": "RLE", "bool_runs": "RLE"}
split = {name: "BYTE_STREAM_SPLIT" for name in typed if "float" in name or name in ("int32", "int64")}
for name, options in {
    "dictionary-snappy": {"row_group_size": 25},
    "plain-gzip": {"use_dictionary": False, "compression": "gzip", "store_schema": False},
    "delta-zstd": {"use_dictionary": False, "column_encoding": delta, "compression": "zstd",
                   "data_page_version": "2.0"},
    "split-lz4": {"use_dictionary": False, "column_encoding": split, "compression": "lz4"},
    "small-decimals-brotli": {"store_decimal_as_integer": True, "compression": "brotli"},
}.items():
    pq.write_table(table, here / f"types-arrow-{name}.parquet", write_statistics=False, **options)

# DuckDB has no half floats. In v2 it packs the extremes of 32 bits in a way that Arrow's own reader refuses.
for version, casts in {"v1": {}, "v2": {"int32": pa.int64(), "uint32": pa.int64()}}.items():
    casts["float16"] = pa.float32()
    wider = table.cast(pa.schema([(field.name, casts.get(field.name, field.type)) for field in table.schema]))
    duckdb.sql(f"COPY wider TO '{here / f'types-duckdb-{version}.parquet'}' (parquet_version {version})")

ids = [uuid.UUID(int=random.getrandbits(128)) for _ in range(3)]
expect("uuid", {"id": ids})
duckdb.sql(f"COPY (SELECT unnest({[str(one) for one in ids]})::UUID AS id) TO '{here / 'uuid-duckdb.parquet'}'")

stamps = [instant(i) for i in range(3)]
expect("int96", {"stamp": stamps})
pq.write_table(pa.table({"stamp": stamps}), here / "int96-arrow.parquet", use_deprecated_int96_timestamps=True)

days = pd.to_datetime(["2024-01-01", "2024-04-07", "2025-01-01"])
frame = pd.DataFrame({
    **{name: days.to_period(freq) for name, freq in
       {"year": "Y", "quarter": "Q", "month": "M", "iso": "W", "us": "W-SAT", "day": "D"}.items()},
    "length": pd.to_timedelta([1, 1.5, 14], unit="D"),
    "zoned": days.tz_localize("Asia/Tokyo"),
    "label": pd.Categorical(["x", None, "y"]),
    "count": pd.array([1, None, 3], dtype="Int64"),
    "share": [0.25, np.nan, 0.5],
    "flag": [True, False, True],
})
frame.index = pd.RangeIndex(10, 16, 2, name="step")
expect("pandas", {
    "year": [2024, 2024, 2025], "quarter": ["2024Q1", "2024Q2", "2025Q1"], "month": ["2024-01", "2024-04", "2025-01"],
    "iso": ["2024-W01", "2024-W14", "2025-W01"], "us": ["2024-EW01", "2024-EW15", "2025-EW01"],
    "day": ["2024-01-01", "2024-04-07", "2025-01-01"], "length": [1, 1.5, 14],
    "zoned": ["2023-12-31T15:00:00Z", "2024-04-06T15:00:00Z", "2024-12-31T15:00:00Z"],
    "label": ["x", None, "y"], "count": [1, None, 3], "share": [0.25, None, 0.5], "flag": [True, False, True],
    "step": [10, 12, 14],
})
frame.to_parquet(here / "pandas-arrow.parquet", engine="pyarrow")

# fastparquet cannot write periods.
frame.iloc[:, 6:].to_parquet(here / "pandas-fastparquet.parquet", engine="fastparquet")
