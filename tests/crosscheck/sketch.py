"""A spec taken apart into lists, so that it can be edited and put together again."""

from dataclasses import dataclass

from binwa import Child, Parent, Spec, System


@dataclass
class Part:
    """One automaton. `header` has the other arguments of its class."""

    header: dict
    initial: list
    accepting: list
    rows: list

    @classmethod
    def of(cls, automaton, *names):
        header = {name: getattr(automaton, name) for name in names}
        return cls(header, automaton.initial, automaton.accepting, list(automaton.transitions))

    def build(self, kind):
        accepting = self.accepting[0] if kind is Child else self.accepting
        return kind(**self.header, initial=self.initial, accepting=accepting, transitions=self.rows)

    def relabel(self, change):
        self.rows = [(*row[:3], change(row[3])) for row in self.rows]

    def unordered(self):
        return self.header, set(self.initial), set(map(frozenset, self.accepting)), set(self.rows)


@dataclass
class Sketch:
    parent: Part
    children: list
    system: Part | None
    alphabet: list
    only: str | None

    @classmethod
    def of(cls, spec):
        return cls(
            Part.of(spec.parent, "function", "finite", "resolve"),
            [Part.of(child, "name", "direction", "function") for child in spec.children.values()],
            spec.system and Part.of(spec.system),
            list(spec.alphabet),
            spec.only,
        )

    @property
    def parts(self):
        return [self.parent, *self.children, *([self.system] if self.system else [])]

    def build(self):
        return Spec(
            self.parent.build(Parent),
            [child.build(Child) for child in self.children],
            alphabet=self.alphabet,
            system=self.system and self.system.build(System),
            only=self.only,
        )
