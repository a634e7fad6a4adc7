"""The value of one word, straight from the definitions."""
