"""Every kind of child, brought to one form: one direction, and integer weights that add up.

`written` reads a child, `regular` moves its value function into its states, `halves` splits it
into a forward and a backward part, and `lower` puts the parts of all children side by side. After
that the solver knows neither value functions nor two-way children.
"""
