"""The baseline for tortuosity: tortuosity.py SCAN.tiff ANSWER SECONDS.

Seven-point finite volumes on label 0, along the array's first axis, by SciPy's conjugate gradients with Jacobi's
preconditioner. It starts from the even slope, and stops within 0.01% of the answer or after so many seconds.
Prints the time of the iterations alone, without reading and assembly.
"""
import json
import sys
import time

import numpy as np
import tifffile
from scipy import ndimage, sparse
from scipy.sparse.linalg import cg

pores = tifffile.imread(sys.argv[1]) == 0
answer, most_seconds = map(float, sys.argv[2:])
pieces = ndimage.label(pores)[0]
through = pores & np.isin(pieces, np.intersect1d(pieces[0], pieces[-1]))
count = int(through.sum())
numbers = np.cumsum(through, dtype=np.int32).reshape(through.shape) - 1

links = sparse.csr_matrix((count, count))
for axis in range(3):
    own, is_open = np.moveaxis(numbers, axis, 0), np.moveaxis(through, axis, 0)
    joined = is_open[1:] & is_open[:-1]
    links += sparse.csr_matrix((np.ones(joined.sum()), (own[1:][joined], own[:-1][joined])), (count, count))
links += links.T
inlet, outlet = np.zeros(count), np.zeros(count)
inlet[numbers[0][through[0]]] = outlet[numbers[-1][through[-1]]] = 2
diagonal = links @ np.ones(count) + inlet + outlet
matrix = (sparse.diags(diagonal) - links).tocsr()
report = {"iterations": 0}


def check(values):
    report["iterations"] += 1
    if report["iterations"] % 25:
        return
    flux = values @ (matrix @ values) - 2 * outlet @ values + outlet.sum()
    report["tortuosity"] = pores.mean() * pores[0].size / (flux * len(pores))
    report["seconds"] = time.perf_counter() - start
    report["isDone"] = bool(abs(report["tortuosity"] / answer - 1) < 1e-4)
    if report["isDone"] or report["seconds"] > most_seconds:
        print(json.dumps(report))
        sys.exit()


slope = (np.nonzero(through)[0] + 0.5) / len(pores)
start = time.perf_counter()
cg(matrix, outlet, slope, 0, atol=0, M=sparse.diags(1 / diagonal), callback=check)
