"""What `draw` and `explain` return."""

from collections.abc import Callable
from typing import Any


class Picture(str):
    """A picture's text in some format. A notebook shows it as SVG, whatever that format is."""

    _repr_svg_: Callable[[], str]

    @classmethod
    def of(cls, text: str, as_svg: Callable[[], str]) -> "Picture":
        picture = cls(text)
        picture._repr_svg_ = as_svg
        return picture

    def __repr__(self) -> str:
        return self.rstrip("\n")

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)
