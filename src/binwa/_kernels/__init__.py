"""The compiled loops. Each kernel is typed Python that also runs where it was not compiled.

With BINWA_UNCOMPILED=1 in the environment, every kernel is imported from its source.
"""

import os
import sys

if os.environ.get("BINWA_UNCOMPILED") == "1":
    from importlib.machinery import SOURCE_SUFFIXES, FileFinder, SourceFileLoader

    for _folder in __path__:
        sys.path_importer_cache[_folder] = FileFinder(_folder, (SourceFileLoader, SOURCE_SUFFIXES))
