"""Models: their intersection with assumptions, their composition and their deadlocks."""

from binwa._systems.binding import bind, deadlock

__all__ = ["bind", "deadlock"]
