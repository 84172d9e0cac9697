"""Writes the HDF5 fixtures of other layouts beside this file. Needs h5py."""
from pathlib import Path

import h5py

here = Path(__file__).parent

with h5py.File(here / "cells.h5ad", "w") as file:
    file.create_group("obs")
    file.create_group("var")
    file["X"] = [[1, 2], [3, 4]]

with h5py.File(here / "taxonomy.biom", "w") as file:
    text = h5py.string_dtype()
    file.create_dataset("observation/ids", data=["o1", "o2", "o3"], dtype=text)
    file.create_dataset("sample/ids", data=["s1", "s2"], dtype=text)
    file["observation/matrix/indptr"] = [0, 2, 3, 5]
    file["observation/matrix/indices"] = [0, 1, 0, 0, 1]
    file["observation/matrix/data"] = [1.0, 2.0, 3.0, 4.0, 5.0]
    lineages = [["k__B", "p__F", "g__X"], ["k__B", "p__F", "g__X"], ["k__B", "p__F", "g__"]]
    file.create_dataset("observation/metadata/taxonomy", data=lineages, dtype=text, compression="gzip")
    file["sample/metadata/mg@@SLASH@@kg"] = [0.5, 2.0]
