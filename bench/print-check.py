"""Counts a resin archive with SciPy and scikit-image, and compares that with the `print` that Porosheet gave for it.

    porosheet fill sphere:10 --layer 0.05 --out part.sl1s --json | python3 bench/print-check.py
"""
import io
import json
import sys
import zipfile

import numpy as np
from PIL import Image
from scipy import ndimage, sparse
from scipy.sparse.csgraph import connected_components
from skimage.measure import euler_number

EIGHT = np.ones((3, 3))


def read(path):
    """The solid pixels inside a void rim, and the screen's row and column of that rim's corner."""
    archive = zipfile.ZipFile(path)
    names = sorted(name for name in archive.namelist() if name.endswith(".png"))
    layers = [np.packbits(np.asarray(Image.open(io.BytesIO(archive.read(name)))) >= 128, axis=1) for name in names]
    rows, columns = np.nonzero(np.bitwise_or.reduce(layers))
    window = np.s_[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    solid = np.array([np.unpackbits(layer[window], axis=1) for layer in layers], dtype=bool)
    return np.pad(solid, ((0, 0), (1, 1), (1, 1))), (rows.min() - 1, 8 * columns.min() - 1)


def count_cups(solid, traps):
    """Hollows that are cut off from the sides up to one layer and not up to the next, and those that never open."""
    cups, below, regions = 0, None, 0
    edges, hollows = np.zeros((2, 0), int), np.zeros(0, int)
    for layer in solid:
        labels, count = ndimage.label(~layer, EIGHT)
        labels[labels > 0] += regions
        regions += count
        if below is not None:
            for shift in np.ndindex(3, 3):
                moved = np.roll(below, np.subtract(shift, 1), (0, 1))
                both = (moved > 0) & (labels > 0)
                pairs = moved[both].astype(np.int64) << 32 | labels[both]
                pairs = np.unique(pairs[np.diff(pairs, prepend=0) != 0])
                edges = np.hstack([edges, [pairs >> 32, pairs & 0xFFFFFFFF]])
        graph = sparse.coo_matrix((np.ones(edges.shape[1]), edges), (regions + 1, regions + 1))
        parts = connected_components(graph, directed=False)[1][1:]
        cups += int((parts[hollows] == parts[0]).sum())
        hollows = np.unique(parts, return_index=True)[1]
        hollows, below = hollows[hollows > 0], labels
    return cups + len(hollows) - traps


def count(solid):
    pieces = ndimage.label(solid)[1]
    traps = ndimage.label(~np.pad(solid, 1), np.ones((3, 3, 3)))[1] - 1
    islands = 0
    for below, layer in zip(solid, solid[1:]):
        labels, regions = ndimage.label(layer, EIGHT)
        islands += regions - len(np.unique(labels[layer & below]))
    betti = [pieces, pieces + traps - int(euler_number(solid, connectivity=1)), traps]
    return {"betti": betti, "islands": islands, "traps": traps, "cups": count_cups(solid, traps), "layers": len(solid)}


agree = True
for file in json.load(sys.stdin)["files"]:
    if "print" not in file:
        continue
    solid, (top, left) = read(file["path"])
    counted, told = count(solid), file["print"]
    misplaced = sum(
        solid[fault["layer"], fault["pixel"][1] - top, fault["pixel"][0] - left] != (fault["kind"] in ("island", "piece"))
        for fault in told["findings"]
    )
    differences = {key: told[key] for key in counted if told[key] != counted[key]}
    agree &= not differences and not misplaced
    print(file["path"], counted, f"DIFFERS: {differences}, {misplaced} misplaced" if differences or misplaced else "equal")
sys.exit(not agree)
