"""The solver. `questions` is the way in, and `minimise` picks the method.

Every method minimises, and builds its graphs as layers, each the product of the one below with a
small machine: the `skeleton` of parent and system, the `runs` of all children over it, and then
whatever the parent's function needs. docs/algorithms.md gives the arguments.
"""
