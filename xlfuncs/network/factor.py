"""The factorised normal equations, and entries of their inverse without the whole of it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from xlfuncs.network.model import Indices
from xlfuncs.survey._values import Array

_NUDGE = 1e-15  # On a unit diagonal: lets a singular matrix be factorised, and is lost in rounding otherwise.
_NULL = 1e-17  # The squared effect on the observations of a unit motion that they cannot see.
_SMALL_TREE, _NARROW, _WIDEST = 48, 12, 256


class Factor:
    """L·D·Lᵗ of AᵗA in a minimum-degree order. `scale` brings its diagonal near 1; the `pins` are held at zero."""

    def __init__(self, whitened: sparse.csr_array, scale: Array, pins: Indices) -> None:
        self._scale, self._pins = scale, pins
        self._design = sparse.csr_array(
            (whitened.data * scale[whitened.indices], whitened.indices, whitened.indptr), whitened.shape
        )
        diagonal = np.full(len(scale), _NUDGE)
        diagonal[pins] = 1
        self.normals = (self._design.T @ self._design + sparse.diags_array(diagonal)).tocsc()
        self._lu = splu(
            self.normals, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True, "Equil": False}
        )

    def solve(self, right: Array) -> Array:
        scale = self._scale if right.ndim == 1 else self._scale[:, None]
        return np.asarray(scale * self._lu.solve(scale * right))

    def free_motion(self) -> Array | None:
        """A mixture of all motions that change no observation, by inverse iteration. None if there is none."""
        motion = np.random.default_rng(0).standard_normal(len(self._scale))
        for _ in range(3):
            motion = self._lu.solve(motion)
            motion /= np.linalg.norm(motion)
        effect = np.sum((self._design @ motion) ** 2) + np.sum(motion[self._pins] ** 2)
        return None if effect > _NULL else motion * self._scale

    def inverse_at(self, rows: Indices, columns: Indices) -> Array:
        """Cheap for unknowns that share an observation."""
        eliminated = self._lu.perm_c
        order, parents = _postorder(_elimination_tree(_renumbered(self.normals, eliminated)))
        lower, pivots = _renumbered(self._lu.L, order), np.empty(len(order))
        pivots[order] = self._lu.U.diagonal()
        first, second = order[eliminated[rows]], order[eliminated[columns]]
        entries = _takahashi(
            lower,
            pivots,
            _block_starts(parents, np.diff(lower.indptr)),
            np.maximum(first, second),
            np.minimum(first, second),
        )
        return np.asarray(entries * self._scale[rows] * self._scale[columns])


def _renumbered(matrix: sparse.csc_array, number: Indices) -> sparse.csc_array:
    moved = matrix[:, np.argsort(number)]
    moved.eliminate_zeros()
    return sparse.csc_array((moved.data, number[moved.indices], moved.indptr), moved.shape)


def _elimination_tree(matrix: sparse.csc_array) -> list[int]:
    """Each unknown's parent, or the matrix's order for a root.

    Liu's algorithm needs only the edges that first join two subtrees, and those form a minimum spanning tree.
    """
    size, upper = matrix.shape[0], sparse.triu(matrix, 1, "coo")
    weights = sparse.csr_array((upper.col.astype(float), (upper.row, upper.col)), matrix.shape)
    edges = csgraph.minimum_spanning_tree(weights).tocoo()
    low, high = np.minimum(edges.row, edges.col), np.maximum(edges.row, edges.col)
    parents, ancestors = [size] * size, [size] * size
    for later, node in sorted(zip(high.tolist(), low.tolist(), strict=True)):
        while ancestors[node] != size:
            ancestors[node], node = later, ancestors[node]  # noqa: PLW2901
        ancestors[node] = parents[node] = later
    return parents


def _postorder(parents: list[int]) -> tuple[Indices, list[int]]:
    """New numbers under which every subtree is a run, and the parents in them."""
    size = len(parents)
    tree = sparse.csr_array((np.ones(size), (parents, np.arange(size))), (size + 1, size + 1))
    visits = csgraph.depth_first_order(tree, size, return_predecessors=False)[::-1]
    number = np.argsort(visits)
    return number[:-1], number[np.array(parents)[visits[:-1]]].tolist()


def _block_starts(parents: list[int], counts: Indices) -> list[int]:
    """Runs of columns to be treated as one dense block: small subtrees, and chains of nearly equal columns."""
    size, lengths = len(parents), counts.tolist()
    below = [1] * size + [size + _SMALL_TREE]
    for column, parent in enumerate(parents):
        below[parent] += below[column]
    starts = [0]
    for column, parent in enumerate(parents[:-1]):
        width = column + 1 - starts[-1]
        chained = (
            parent == column + 1 and width < _WIDEST and (width < _NARROW or lengths[parent] <= lengths[column] + 2)
        )
        if below[parent] > _SMALL_TREE and not (chained and below[column] > _SMALL_TREE):
            starts.append(column + 1)
    return [*starts, size]


def _fronts(lower: sparse.csc_array, starts: list[int], wanted: list[Indices]) -> Iterator[tuple[Indices, int]]:
    """For each block, the rows below it that it needs, and the block that holds their part of the inverse."""
    owner = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    passed_up: dict[int, list[Indices]] = defaultdict(list)
    for block, rows in enumerate(wanted):
        own = lower.indices[lower.indptr[starts[block]] : lower.indptr[starts[block + 1]]]
        every = np.concatenate([own, rows, *passed_up.pop(block, ())])
        below = np.unique(every[every >= starts[block + 1]])
        parent = int(owner[below[0]]) if below.size else -1
        passed_up[parent].append(below)
        yield below, parent


def _takahashi(lower: sparse.csc_array, pivots: Array, starts: list[int], rows: Indices, columns: Indices) -> Array:
    """Z = (L·D·Lᵗ)⁻¹ from the last block to the first. With J a block, I the rows below it and Y = L_IJ·L_JJ⁻¹:

    Z_IJ = −Z_II·Y,   Z_JJ = L_JJ⁻ᵗ·D⁻¹·L_JJ⁻¹ − Yᵗ·Z_IJ.
    """
    by_column = np.argsort(columns, kind="stable")
    asked = np.split(by_column, np.searchsorted(columns[by_column], starts[1:-1]))
    fronts = list(_fronts(lower, starts, [rows[some] for some in asked]))
    last_child = {parent: block for block, (_, parent) in reversed(list(enumerate(fronts)))}
    column_of = np.repeat(np.arange(len(pivots), dtype=np.int32), np.diff(lower.indptr))
    entries, position = np.empty(len(rows)), np.empty(len(pivots), dtype=np.intp)
    kept: dict[int, tuple[Indices, Array]] = {}
    for block, (below, parent) in reversed(list(enumerate(fronts))):
        start, stop = starts[block : block + 2]
        width, members = stop - start, np.concatenate([np.arange(start, stop), below])
        position[members] = np.arange(len(members))
        panel, stored = np.zeros((len(members), width)), slice(lower.indptr[start], lower.indptr[stop])
        panel[position[lower.indices[stored]], column_of[stored] - start] = lower.data[stored]
        inverse = lapack.dtrtri(panel[:width], lower=1, unitdiag=1)[0]
        front = np.empty((len(members), len(members)))
        front[:width, :width] = inverse.T @ (inverse / pivots[start:stop, None])
        if below.size:
            their_members, theirs = kept.pop(parent) if last_child[parent] == block else kept[parent]
            picked, y = np.searchsorted(their_members, below), panel[width:] @ inverse
            front[width:, width:] = z = theirs.take(picked, 0).take(picked, 1)
            front[width:, :width] = beside = -z @ y
            front[:width, width:] = beside.T
            front[:width, :width] -= y.T @ beside
        entries[asked[block]] = front[position[rows[asked[block]]], columns[asked[block]] - start]
        if block in last_child:
            kept[block] = members, front
    return entries
