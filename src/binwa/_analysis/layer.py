"""A labelled graph that remembers the graph that it was built from.

Edges with equal labels share a *kind*, so whatever depends only on the label is worked out once
per kind and then spread over the edges by a kernel.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

from binwa._kernels.components import Marks, recurrent
from binwa._kernels.explore import explore
from binwa._kernels.graph import Graph, Mask, Numbers, filled, gather, packed, scatter, where
from binwa._kernels.paths import coreachable
from binwa._lowering.effort import Effort, TooLarge
from binwa._model.numbering import Numbering

# The marks that an accepting run collects again and again. Those of Büchi sets come after these.
EMITS = 1
AHEAD_ENDS = 2  # A breakpoint: every forward child that was active at the last one has ended.
BEHIND_ENDS = 4
PASSES = 8  # The values meet a threshold.
PARENT_READS = 16
FIRST_SET = 32

_BYTES_PER_NODE = 48
"""About what the searches that follow an exploration need for each node, with its edges."""


class Marked(Hashable, Protocol):
    @property
    def marks(self) -> int: ...


Label = TypeVar("Label", bound=Marked)
Other = TypeVar("Other", bound=Marked)
Memory = TypeVar("Memory", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Layer(Generic[Label]):
    graph: Graph
    kinds: "array[int]"
    labels: Sequence[Label]
    starts: Sequence[int]
    required: int
    """The marks that an accepting cycle carries."""
    effort: Effort
    origin: "array[int]"
    """For each edge, its edge in the base. Without a base, the index of its name."""
    base: "Layer[Any] | None" = None
    names: Sequence[str] = ()
    """Without a base: the letters or labels that a witness shows."""
    is_rooted: bool = True
    """Whether the starts are the configurations before the first letter."""
    is_turned: bool = False
    """Whether the edges run against those of the base."""
    is_complete: bool = True
    """False if the exploration was cut short. The runs found are real, but some are missing."""

    def poll(self) -> None:
        self.effort.budget.check()

    def mask(self, test: Callable[[Label], object]) -> bytearray:
        """The edges whose label passes a test."""
        return gather(bytearray(bool(test(label)) for label in self.labels), self.kinds)

    def column(self, measure: Callable[[Label], int]) -> Numbers:
        """A number for each edge."""
        return gather(packed([measure(label) for label in self.labels]), self.kinds)  # type: ignore[type-var]

    def label(self, edge: int) -> Label:
        return self.labels[self.kinds[edge]]

    def labels_on(self, edges: Mask) -> list[Label]:
        """The distinct labels of some edges."""
        used = scatter(len(self.labels), gather(self.kinds, where(edges)))
        return [self.labels[kind] for kind in where(used)]

    def ends_of(self, edges: Mask) -> bytearray:
        """The mask of the nodes to which some edges lead."""
        return scatter(self.graph.nodes, gather(self.graph.target, where(edges)))

    def marks(self, required: int) -> Marks:
        return Marks(self.kinds, [label.marks for label in self.labels], required)

    def cycles(self, required: int, alive: Mask | None = None) -> bytearray:
        """The alive edges that lie on an alive cycle with all the required marks."""
        return recurrent(self.graph, self.marks(required), alive, self.poll)

    @cached_property
    def accepting(self) -> bytearray:
        """The edges that an accepting run can take infinitely often."""
        return self.cycles(self.required)

    @cached_property
    def useful(self) -> bytearray:
        """The edges after which a run can still accept."""
        goal = self.ends_of(self.accepting)
        return self.graph.to_nodes(coreachable(self.graph, goal, None, self.poll))

    def requiring(self, required: int) -> "Layer[Label]":
        return replace(self, required=required)

    def turned(self, alive: Mask) -> "Layer[Label]":
        """The alive edges, run backwards, from every node that has one."""
        graph, origin = self.graph.reversed(alive)
        return replace(
            self,
            graph=graph,
            kinds=gather(self.kinds, origin),
            starts=where(self.ends_of(alive)),
            origin=origin,
            base=self,
            is_rooted=False,
            is_turned=True,
        )

    def product(
        self,
        machine: Callable[[Memory, Label], Iterable[tuple[Memory, Other]]],
        memories: Iterable[Memory],
        *,
        alive: Mask | None = None,
        anywhere: tuple[Sequence[int], Memory] | None = None,
        marks: int = 0,
        is_capped: bool = True,
        most_nodes: int | None = None,
    ) -> "Layer[Other]":
        """Run a machine along the alive edges. It gives the next memory and label of each move.

        It starts with each of the memories at each start, and then, if `anywhere` is given, with
        that memory at those nodes. `marks` are required on top of the present ones. With more than
        `most_nodes` it raises `TooLarge`.
        """
        budget = self.effort.budget
        # A move of the machine costs about as much as eight edges in the kernel.
        tick = self.effort.meter(self.graph.edges // 8) if is_capped else Effort(budget).meter()
        memory_ids, label_ids = Numbering(memories), Numbering[Other]()
        nodes, remembered = array("i"), array("i")
        for memory in range(len(memory_ids.keys)):
            nodes.extend(self.starts)
            remembered.extend(filled(len(self.starts), memory))
        if anywhere is not None:
            nodes.extend(anywhere[0])
            remembered.extend(filled(len(anywhere[0]), memory_ids(anywhere[1])))
        is_complete, explored = self.is_complete, budget.explored

        def expand(memory: int, kind: int) -> list[int] | None:
            nonlocal is_complete
            moves: list[int] = []
            try:
                tick()
                for after, label in machine(memory_ids.keys[memory], self.labels[kind]):
                    tick()
                    moves += memory_ids(after), label_ids(label)
            except TooLarge:
                is_complete = False
                return None
            return moves

        def report(size: int) -> None:
            if most_nodes is not None and size > most_nodes:
                raise TooLarge
            budget.explored = max(explored, size)
            budget.check(size * _BYTES_PER_NODE)

        graph, kinds, origin = explore(
            self.graph, self.kinds, len(self.labels), alive, nodes, remembered, expand, report
        )
        report(graph.nodes)
        return Layer(
            graph,
            kinds,
            label_ids.keys,
            range(len(nodes)),
            self.required | marks,
            self.effort,
            origin,
            base=self,
            is_rooted=self.is_rooted and anywhere is None,
            is_complete=is_complete,
        )
