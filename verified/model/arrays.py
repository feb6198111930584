"""Flat-array tools shared by everything that walks a surface."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Objects = NDArray[np.object_]
Array = NDArray[Any]


def objects(values: Any) -> Objects:
    """An array of the objects in an iterable. NumPy applies their own operators to each."""
    return np.fromiter(values, dtype=object)


def starts_of(sizes: Array) -> Ints:
    """Where each run begins, followed by the total."""
    return np.concatenate(([0], np.cumsum(sizes))).astype(np.intp)


def first(mask: Mask) -> int | None:
    return int(mask.argmax()) if mask.any() else None


def components(count: int, left: Array, right: Array) -> Ints:
    """For each node of the graph with edges left–right, the smallest node of its component."""
    root = np.arange(count)
    while len(left):
        np.minimum.at(root, np.maximum(left, right), np.minimum(left, right))
        while not np.array_equal(jumped := root[root], root):
            root = jumped
        left, right = root[left], root[right]
        apart = left != right
        left, right = left[apart], right[apart]
    return root


def cycles(permutation: Ints) -> Ints:
    """For each element, the smallest element of its cycle."""
    smallest = np.arange(len(permutation))
    while not np.array_equal(merged := np.minimum(smallest, smallest[permutation]), smallest):
        smallest, permutation = merged, permutation[permutation]
    return smallest


def ranks(representative: Ints) -> Ints:
    """Number 0, 1, … the classes that `components` or `cycles` found."""
    rank: Ints = np.cumsum(representative == np.arange(len(representative))) - 1
    return rank[representative]
