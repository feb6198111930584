"""plantri's planar_code and ascii formats: many plane graphs, each as clockwise lists of neighbours."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

import numpy as np

from verified.formats.mesh import Mesh
from verified.formats.rotations import Rotations
from verified.formats.text import decode
from verified.model.arrays import Array, Ints, components, starts_of
from verified.model.errors import InputError, LimitError, located, quoted
from verified.model.limits import MAX_MULTIPLE_EDGES

ASCII_GRAPH = r"[ \t]*([0-9]{1,3})[ \t]+([a-~]+(?:,[ \t]*[a-~]+)*+)[ \t]*"
_HEADER = re.compile(rb">>planar_code(?: ([lb]e))?<<")
_BYTE_ORDERS = {b"le": "<", b"be": ">", None: "<>"}


def read_planar_code(data: bytes) -> list[Callable[[], Mesh]]:
    """A reader for each graph. Damage spoils only the graph it is in, unless it hides where the next begins."""
    if data.startswith(b">>") and not _HEADER.match(data):
        raise InputError(f"the header {quoted(data[:16].decode('latin-1'))} is not read; let plantri write planar_code")
    return list(_graphs(data))


def _graphs(data: bytes) -> Iterator[Callable[[], Mesh]]:
    position, orders = 0, _BYTE_ORDERS[None]
    while position < len(data):
        if header := _HEADER.match(data, position):  # also between files that were joined
            position, orders = header.end(), _BYTE_ORDERS[header[1]]
        elif len(data) - position <= 2 and data[position:].isspace():
            return
        elif found := _extent(data, position, orders):
            yield partial(_from_code, data, *found)
            position = found[2]
        else:
            yield partial(_cut_short, position)
            return


def _extent(data: bytes, position: int, orders: str) -> tuple[str, int, int] | None:
    """The type of a graph's entries, and where its lists begin and end. A first byte 0 announces two-byte entries."""
    if data[position]:
        lists = _lists(data[position], 1).match(data, position + 1)
        return ("u1", *lists.span()) if lists else None
    for order in orders:
        count = int.from_bytes(data[position + 1 : position + 3], "little" if order == "<" else "big")
        if count and (lists := _lists(count, 2).match(data, position + 3)):
            entries = np.frombuffer(lists[0], f"{order}u2")
            if len(orders) == 1 or entries.max() == count:
                return f"{order}u2", *lists.span()
    return None


@lru_cache(maxsize=512)
def _lists(count: int, width: int) -> re.Pattern[bytes]:
    one_list = rb"[^\0]*+\0" if width == 1 else rb"(?:[^\0].|\0[^\0])*+\0\0"
    return re.compile(rb"(?:%b){%d}+" % (one_list, count), re.DOTALL)


def _cut_short(position: int) -> Mesh:
    raise InputError(f"the graph at byte {position:,} is cut short or damaged; check that the file is complete")


def _from_code(data: bytes, kind: str, start: int, end: int) -> Mesh:
    entries = np.frombuffer(data[start:end], kind).astype(np.intp)
    return _plane_mesh(np.diff(np.flatnonzero(entries == 0), prepend=-1) - 1, entries[entries > 0])


def read_plantri_ascii(data: bytes) -> list[Callable[[], Mesh]]:
    lines = enumerate(decode(data).split("\n"), 1)
    return [partial(_from_line, number, line) for number, line in lines if line.strip()[:1] not in ("", "#")]


def _from_line(number: int, line: str) -> Mesh:
    with located(f"line {number}"):
        graph = re.fullmatch(ASCII_GRAPH, line)
        if graph is None:
            raise InputError(f"{quoted(line)} is not a graph such as `4 bcd,adc,abd,acb`; remove or correct the line")
        lists = [letters.strip() for letters in graph[2].split(",")]
        if len(lists) != int(graph[1]):
            raise InputError(f"the graph declares {graph[1]} vertices and has {len(lists)} lists; correct it")
        neighbours = np.frombuffer("".join(lists).encode(), np.uint8).astype(np.intp) - ord("a") + 1
        return _plane_mesh(np.array(list(map(len, lists))), neighbours)


def _plane_mesh(degrees: Array, neighbours: Ints) -> Mesh:
    graph = Rotations(starts_of(degrees), neighbours)
    twin = graph.plain_twins()
    if np.any(components(len(graph.start), graph.tail, graph.head)[1:] != 1):
        raise InputError("the graph is not connected, so a face would not be a disk; give a connected graph")
    multiple = twin < 0
    if np.count_nonzero(multiple) > 2 * MAX_MULTIPLE_EDGES:
        raise LimitError(f"the graph has more than the limit of {MAX_MULTIPLE_EDGES:,} loops and multiple edges")
    for low, high in sorted(set(zip(graph.tail[multiple].tolist(), graph.head[multiple].tolist(), strict=True))):
        if low <= high:
            one, other = _loops(graph, low) if low == high else _parallel_edges(graph, low, high)
            twin[one], twin[other] = other, one
    mesh = graph.mesh(twin, clockwise=True)
    if multiple.any() and len(degrees) - len(twin) // 2 + len(mesh.face_start) - 1 != 2:
        raise _undetermined("the graph has loops or multiple edges and is not plane")
    return mesh


def _pieces_around(graph: Rotations, *removed: int) -> list[tuple[Ints, Ints]]:
    """For each removed vertex: its darts, and the piece of the remaining graph that each leads to (0 for none)."""
    stays = ~(np.isin(graph.tail, removed) | np.isin(graph.head, removed))
    piece = components(len(graph.start), graph.tail[stays], graph.head[stays])
    piece[list(removed)] = 0
    darts = [np.arange(graph.start[vertex - 1], graph.start[vertex]) for vertex in removed]
    return [(around, piece[graph.head[around]]) for around in darts]


def _parallel_edges(graph: Rotations, low: int, high: int) -> tuple[Ints, Ints]:
    """In the plane, parallel edges leave their two ends in opposite orders; only the offset is to be found."""
    (at_low, low_pieces), (at_high, high_pieces) = _pieces_around(graph, low, high)
    one, other = at_low[graph.head[at_low] == high], at_high[graph.head[at_high] == low]
    shared = np.setdiff1d(np.intersect1d(low_pieces, high_pieces), [0])
    if len(shared):  # a piece that touches both ends lies between the same two edges at each
        offset = np.searchsorted(one, at_low[low_pieces == shared[0]][0]) - 1
        offset += np.searchsorted(other, at_high[high_pieces == shared[0]][0])
    elif graph.head[at_high].min() == low or len(one) in (len(at_low), len(at_high)):
        offset = np.intp(0)  # plantri's rule: the first edges to and from a vertex's least neighbour are one
    else:
        raise _undetermined(f"the edges between vertices {low} and {high} can be paired in several ways")
    return one, other[(offset - np.arange(len(one))) % len(one)]


def _loops(graph: Rotations, vertex: int) -> tuple[Ints, Ints]:
    """A loop cuts the plane in two, so its ends lie in the same gap of every piece of the rest."""
    [(darts, pieces)] = _pieces_around(graph, vertex)
    ends = darts[pieces == 0]
    gap = np.zeros(len(ends), dtype=np.intp)
    for piece in np.unique(pieces[pieces > 0]):
        touching = darts[pieces == piece]
        gap = np.unique(gap * len(touching) + np.searchsorted(touching, ends) % len(touching), return_inverse=True)[1]
    if np.any(np.bincount(gap) != 2):
        raise _undetermined(f"the loops at vertex {vertex} cannot be paired in just one way")
    ends = ends[np.argsort(gap)]
    return ends[0::2], ends[1::2]


def _undetermined(reason: str) -> InputError:
    return InputError(
        f"{reason}, so this format does not determine its faces; describe it by `gluing` in a problem file"
    )
