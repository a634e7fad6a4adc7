"""The values of a spec on finite logs.

`plan` and `machines` turn a spec into the form that both engines read. `batch` records a log on a
`tape` and walks it with the compiled scans; `online` takes one event at a time. `logs` reads the
files, and `report` holds what comes out.
"""
