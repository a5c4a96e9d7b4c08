"""The basic cells as a spanning tree over rows and columns, and the one operation on it: the pivot.

Each node but the root holds the cell that joins it to its parent. `order` lists the nodes in preorder,
so a subtree is one slice of it, and its potentials change in one array operation.

A cell's index is cost - potential[row] + potential[column]; that is, a row's potential is MODI's u and
a column's is -v. Seen as an arc from a tail node to a head node, a cell rises when its tail is the row.
"""

import struct
from collections.abc import Collection, Iterable

import numpy as np

from core.solver.tableau import Tableau
from core.solver.trace import Move
from core.tariffs import Cell, Integers

_ENTERING = -1


class Basis:
    def __init__(
        self, tableau: Tableau, basic: Iterable[Cell], full: Collection[Cell], overfilled: Collection[Cell]
    ) -> None:
        self.tableau = tableau
        self.full = set(full)
        self.overfilled = set(overfilled)
        self._rows, self._capped = tableau.rows, tableau.is_capped
        self._grow_tree(basic)
        self._place: Integers = np.argsort(self._order)
        self._counting = np.arange(len(self._order))
        self._floor_log: Integers = np.frexp(self._counting)[1].astype(np.intp) - 1
        # Views read one element, and join slices, several times faster than the arrays do.
        self._order_view, self._place_view = self._order.data, self._place.data
        self._settle_amounts()
        self.potential = self.potentials_for(tableau.cost, tableau.excess_price)

    def cell(self, node: int) -> Cell:
        parent, rows = self.parent[node], self._rows
        return (node, parent - rows) if node < rows else (parent, node - rows)

    def is_basic(self, cell: Cell) -> bool:
        column = self._rows + cell[1]
        return self.parent[cell[0]] == column or self.parent[column] == cell[0]

    def amount(self, basic: Cell) -> int:
        return self._amount[self._holder(basic)]

    def basic(self) -> dict[Cell, int]:
        """The basic cells' amounts; for an overfilled cell, its excess."""
        return {self.cell(node): self._amount[node] for node, up in enumerate(self.parent) if up >= 0}

    def amounts(self) -> dict[Cell, int]:
        """What every cell carries, route minimums included."""
        amounts = self.basic()
        for cell in (*self.full, *self.overfilled):
            amounts[cell] = amounts.get(cell, 0) + self.tableau.cap_of(cell)
        for cell, minimum in self.tableau.minimums.items():
            amounts[cell] = amounts.get(cell, 0) + minimum
        return amounts

    def excess(self) -> int:
        return sum(self.excesses().values())

    def excesses(self) -> dict[Cell, int]:
        return {cell: excess for cell in self.overfilled if (excess := self.amount(cell))}

    def potentials_for(self, cost: Integers, overfilled_cost: int) -> Integers:
        parent, nodes = self.parent, self._order[1:]
        parents = np.array(parent)[nodes]
        places = self.tableau.places(np.minimum(nodes, parents), np.maximum(nodes, parents) - self._rows)
        prices = cost.ravel()[places]
        prices[self._place[[self._holder(cell) for cell in self.overfilled]] - 1] = overfilled_cost
        potential = [0] * len(parent)
        for node, step in zip(
            nodes.tolist(), np.where(nodes < parents, prices, -prices).tolist(), strict=True
        ):
            potential[node] = potential[parent[node]] + step
        return np.array(potential, dtype=cost.dtype)

    def loop(self, cell: Cell) -> list[Cell]:
        """The corners of a non-basic cell's loop, from the cell itself and first along its row."""
        from_row, from_column = self._paths(cell[0], self._rows + cell[1])
        return [cell, *map(self.cell, from_row + from_column[::-1])]

    def loop_lengths(self, tails: Integers, heads: Integers) -> Integers:
        """The corners of many loops at once. Between two nodes in preorder, the least depth is just below
        their apex; row k of the table holds the least depth of each run of 2 ** k nodes."""
        count, place = len(self._size), self._place
        ends = place + np.frombuffer(struct.pack(f"{count}i", *self._size), dtype=np.intc)
        table = np.empty((count.bit_length(), count), dtype=np.int32)
        table[0] = depth = self._counting - np.bincount(ends)[:count].cumsum()
        for level in range(1, len(table)):
            half = 1 << (level - 1)
            np.minimum(table[level - 1, :-half], table[level - 1, half:], out=table[level, :-half])
        first, second = place[tails], place[heads]
        low, high = np.minimum(first, second) + 1, np.maximum(first, second) + 1
        levels = self._floor_log[high - low]
        starts, flat = levels * count, table.ravel()
        below_apex = np.minimum(flat[starts + low], flat[starts + high - (1 << levels)])
        lengths: Integers = depth[first] + depth[second] - 2 * below_apex + 3
        return lengths

    def pivot(self, tail: int, head: int, index: int, *, careful: bool) -> Move:
        """Moves all that fits round the arc's loop. Being careful breaks ties as Bland's rule needs."""
        rows, amounts, capped = self._rows, self._amount, self._capped
        rising = tail < rows
        entering = (tail, head - rows) if rising else (head, tail - rows)
        tail_path, head_path = self._paths(tail, head)
        # Next to the entering cell the sign is the opposite of its own, and it alternates from there.
        minus, plus = (0, 1) if rising else (1, 0)
        tail_minus, head_minus = tail_path[minus::2], head_path[minus::2]
        gaining = tail_path[plus::2] + head_path[plus::2]

        # Of several cells that block, the last one round the loop from its apex leaves: few stalls follow.
        own_cap = amount = self.tableau.open_cap(entering) if capped else self.tableau.unlimited
        leaving, leaves_full = _ENTERING, rising
        for node in tail_minus:
            if amounts[node] < amount:
                amount, leaving, leaves_full = amounts[node], node, False
        for node in head_minus:
            if amounts[node] <= amount:
                amount, leaving, leaves_full = amounts[node], node, False
        if capped:
            caps = self._cap
            for node in gaining:
                if caps[node] - amounts[node] < amount:
                    amount, leaving, leaves_full = caps[node] - amounts[node], node, True
        losing = tail_minus + head_minus
        if careful:
            leaving, leaves_full = self._first_blocking(entering, rising, own_cap, amount, losing, gaining)

        if amount:
            for node in losing:
                amounts[node] -= amount
            for node in gaining:
                amounts[node] += amount
        if not rising:
            self.full.remove(entering)
        if leaving == _ENTERING:
            leaving_cell = entering
        else:
            leaving_cell = self.cell(leaving)
            if leaving_cell in self.overfilled:
                self.overfilled.remove(leaving_cell)
                leaves_full = self.tableau.cap_of(leaving_cell) > 0
            carried = amount if rising else own_cap - amount
            if leaving in tail_path:
                self._rehang(tail_path, leaving, head, head_path, index, carried, own_cap)
            else:
                self._rehang(head_path, leaving, tail, tail_path, -index, carried, own_cap)
        if leaves_full:
            self.full.add(leaving_cell)
        return Move(entering, rising, index, amount, leaving_cell, leaves_full)

    def _first_blocking(
        self, entering: Cell, rising: bool, own_cap: int, amount: int, losing: list[int], gaining: list[int]
    ) -> tuple[int, bool]:
        """The first in reading order, but an overfilled cell before any other: it never comes back."""
        blocking = [(self.cell(node), node, False) for node in losing if self._amount[node] == amount]
        blocking += [(self.cell(n), n, True) for n in gaining if self._cap[n] - self._amount[n] == amount]
        if own_cap == amount:
            blocking.append((entering, _ENTERING, rising))
        _, node, full = min(blocking, key=lambda block: (block[0] not in self.overfilled, block[0]))
        return node, full

    def _paths(self, first: int, second: int) -> tuple[list[int], list[int]]:
        """From each node up to, but without, the apex where they meet."""
        parent, size, place = self.parent, self._size, self._place_view
        first_path, second_path = [], []
        target = place[second]
        while not 0 <= target - place[first] < size[first]:
            first_path.append(first)
            first = parent[first]
        while second != first:
            second_path.append(second)
            second = parent[second]
        return first_path, second_path

    def _rehang(
        self, path: list[int], top: int, hook: int, hook_path: list[int], shift: int, amount: int, cap: int
    ) -> None:
        """Cuts off the subtree at `top`, and hangs it by `path[0]` from `hook` on the entering cell."""
        parent, size, amounts, caps = self.parent, self._size, self._amount, self._cap
        order, place = self._order_view, self._place_view
        stem_length = path.index(top) + 1
        count, old_start, hook_place = size[top], place[top], place[hook]
        for node in path[stem_length:]:
            size[node] -= count
        for node in hook_path:
            size[node] += count

        # The stem turns upside down. Each of its nodes brings its subtree, less the part already taken.
        pieces: list[memoryview] = []
        above = hook
        taken_start = taken_end = place[path[0]]
        for node in path[:stem_length]:
            start = place[node]
            end = start + size[node]
            pieces.append(order[start:taken_start])
            if taken_end < end:
                pieces.append(order[taken_end:end])
            size[node] = count - (taken_end - taken_start)
            taken_start, taken_end = start, end
            parent[node], above = above, node
            amounts[node], amount = amount, amounts[node]
            caps[node], cap = cap, caps[node]

        old_end = old_start + count
        if hook_place < old_start:
            first = new_start = hook_place + 1
            last = old_end
            pieces.append(order[first:old_start])
        else:
            first, last = old_start, hook_place + 1
            new_start = last - count
            pieces.insert(0, order[old_end:last])
        order[first:last] = memoryview(b"".join(pieces)).cast(order.format)  # type: ignore[call-overload]
        self._place[self._order[first:last]] = self._counting[first:last]
        if count == 1:
            self.potential[top] += shift
        else:
            np.add.at(self.potential, self._order[new_start : new_start + count], shift)

    def _holder(self, cell: Cell) -> int:
        column = self._rows + cell[1]
        return cell[0] if self.parent[cell[0]] == column else column

    def _grow_tree(self, basic: Iterable[Cell]) -> None:
        nodes = self._rows + self.tableau.columns
        neighbours: list[list[int]] = [[] for _ in range(nodes)]
        for row, column in basic:
            neighbours[row].append(self._rows + column)
            neighbours[self._rows + column].append(row)
        self.parent = [-1] * nodes
        order: list[int] = []
        waiting = [self.tableau.root]
        while waiting and len(order) < nodes:
            node = waiting.pop()
            order.append(node)
            for child in neighbours[node]:
                if child != self.parent[node]:
                    self.parent[child] = node
                    waiting.append(child)
        if waiting or len(set(order)) != nodes:
            raise ValueError("the basic cells do not form a spanning tree")
        self._size = [1] * nodes
        for node in order[:0:-1]:
            self._size[self.parent[node]] += self._size[node]
        self._order: Integers = np.array(order, dtype=np.intp)

    def _settle_amounts(self) -> None:
        """The margins leave each basic cell one possible amount, found from the leaves inward."""
        tableau = self.tableau
        self._amount = tableau.supply + tableau.demand
        for cell in (*self.full, *self.overfilled):
            self._amount[cell[0]] -= tableau.cap_of(cell)
            self._amount[self._rows + cell[1]] -= tableau.cap_of(cell)
        self._cap = [tableau.unlimited] * len(self.parent)
        for node in self._order.tolist()[:0:-1]:
            self._amount[self.parent[node]] -= self._amount[node]
            if self._capped and (cell := self.cell(node)) not in self.overfilled:
                self._cap[node] = tableau.open_cap(cell)
