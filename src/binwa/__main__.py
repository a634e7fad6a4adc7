"""`python -m binwa` is the `binwa` command."""

import sys

from binwa._cli import main

if __name__ == "__main__":
    sys.exit(main())
