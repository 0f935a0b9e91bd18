"""Writes the files in this folder with NumPy and SciPy. Each holds the matrix A below, unless its name says otherwise."""
import h5py
import numpy as np
from scipy import io, sparse

A = np.array([[1, 0, -3], [4, 5, 0]])
SYMMETRIC = np.array([[2.0, 1, 0], [1, 3, -4], [0, -4, 9]])
SKEW = np.array([[0.0, 1, 2], [-1, 0, -4], [-2, 4, 0]])

np.save("c-f8.npy", A.astype("<f8"))
np.save("fortran-big-f4.npy", np.asfortranarray(A.astype(">f4")))
np.save("c-f2.npy", A.astype("<f2"))
for version, dtype in ((2, ">i2"), (3, "<i8")):
    with open(f"version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, A.astype(dtype), (version, 0))
np.save("grid-2x3x4.npy", np.arange(24, dtype="u1").reshape(2, 3, 4))
np.save("objects.npy", np.array([None, 1], dtype=object))
np.savez("archive.npz", A=A)
sparse.save_npz("sparse-csr.npz", sparse.csr_matrix([[1.0, 0, 2], [0, 3, 0]]), compressed=False)

io.savemat("plain.mat", {"A": A.astype(float), "note": "text", "record": {"x": 1}})
io.savemat("packed-i1.mat", {"A": A.astype("i1")}, do_compression=True)
io.savemat("sparse.mat", {"A": sparse.csc_matrix(A.astype(float))})
io.savemat("complex.mat", {"A": A * 1j})
io.savemat("version4.mat", {"A": A.astype(float)}, format="4")
io.savemat("problem.mat", {"G": A, "p": [1.0, 2], "q": [3.0, 4], "sd": [0.5, 0.25], "W": np.eye(2), "m": [7, 8, 9]}, do_compression=True)
for name, (d, m) in (("named", ([4, -5, 19], [1, 2, 3])), ("misnamed", ([1, 2, 3], [4, -5, 19]))):
    io.savemat(f"{name}.mat", {"G3": SYMMETRIC, "d3": d, "m3": m}, do_compression=True)

io.mmwrite("array.mtx", A.astype(float))
io.mmwrite("coordinate.mtx", sparse.coo_matrix(A))
for name, matrix in (("symmetric", SYMMETRIC), ("skew", SKEW)):
    io.mmwrite(f"{name}-array.mtx", matrix)
    io.mmwrite(f"{name}-coordinate.mtx", sparse.coo_matrix(matrix))

# MAT v7.3 is HDF5 behind a header of 512 bytes, with the dimensions in reverse.

with h5py.File("v73.mat", "w", userblock_size=512) as file:
    for name, kind, values in [
        ("G", "double", np.arange(1.0, 7).reshape(2, 3)),
        ("d", "int16", np.array([[5], [-6]], "i2")),
        ("name", "char", np.array([[104, 105]], "u2")),
    ]:
        file.create_dataset(name, data=values.T, compression="gzip" if name == "G" else None).attrs["MATLAB_class"] = np.bytes_(kind)
    group = file.create_group("S")
    group.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(2))
    group.update(data=[7.0, 8.0], ir=np.array([1, 0], "u8"), jc=np.array([0, 1, 1, 2], "u8"))
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file, HDF5 schema 1.00 .".ljust(116) + bytes(8) + b"\0\x02IM")
