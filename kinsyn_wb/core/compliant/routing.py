"""Route a bar from one point to another, round whatever sweeps past it.

If the straight line is not clear, Dijkstra's algorithm finds a way on a grid, with a cost that rises steeply near
obstacles. That way is then straightened, by skipping every corner that can be skipped.
"""

from __future__ import annotations

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..optional_scipy import needing_scipy

_CELLS = 56  # along each side of the grid: more find narrower gaps, and the time goes with the square


def route(start: complex, end: complex, obstacles: ComplexArray, room: float) -> list[complex]:
    """Return the corners of a short way that keeps `room` mm from the points `obstacles`, or as far as it can."""
    with needing_scipy("A compliant mechanism"):
        from scipy.sparse import coo_matrix
        from scipy.sparse.csgraph import dijkstra
        from scipy.spatial import cKDTree

    tree = cKDTree(np.column_stack([obstacles.real, obstacles.imag]))

    def clearance(points: ComplexArray) -> RealArray:
        found = tree.query(np.column_stack([points.real, points.imag]), distance_upper_bound=2 * room)[0]
        return np.asarray(np.minimum(found, 2 * room))

    def least(one: complex, other: complex) -> float:
        return float(clearance(np.linspace(one, other, min(400, 3 + int(3 * abs(other - one) / room)))).min())

    needed = 0.97 * min(room, clearance(np.array([start, end])).min())
    if least(start, end) >= needed:
        return [start, end]

    every = np.append(obstacles, [start, end])
    across, up = (np.linspace(x.min() - 3 * room, x.max() + 3 * room, _CELLS) for x in (every.real, every.imag))
    grid, numbers = (across[:, None] + 1j * up).ravel(), np.arange(_CELLS**2).reshape(_CELLS, _CELLS)
    cost = 1 + 300 * np.maximum(1.3 - clearance(grid) / room, 0) ** 2
    pairs = [(numbers[1:], numbers[:-1]), (numbers[:, 1:], numbers[:, :-1])]
    pairs += [(numbers[1:, 1:], numbers[:-1, :-1]), (numbers[1:, :-1], numbers[:-1, 1:])]
    one, other = (np.concatenate([cells.ravel() for cells in ends]) for ends in zip(*pairs))
    graph = coo_matrix((np.abs(grid[one] - grid[other]) * (cost[one] + cost[other]), (one, other)), (len(grid),) * 2)
    cell, last = (int(np.abs(grid - point).argmin()) for point in (start, end))
    onward, way = dijkstra(graph, False, last, return_predecessors=True)[1], [start]
    while cell != last:
        cell = onward[cell]
        if min(abs(grid[cell] - start), abs(grid[cell] - end)) > room:
            way.append(complex(grid[cell]))
    way.append(end)

    corners, index, gaps = [start], 0, clearance(np.array(way))
    while index < len(way) - 1:
        ahead = range(len(way) - 1, index + 1, -1)
        clear = (far for far in ahead if least(way[index], way[far]) >= min(needed, 0.9 * gaps[index : far + 1].min()))
        index = next(clear, index + 1)
        corners.append(way[index])
    return corners
