"""The compiled loops. Each kernel is typed Python that also runs where it was not compiled."""
