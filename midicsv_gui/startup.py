"""Starting this package's own programs quickly."""

import os
from importlib import import_module

_THREADS = "OPENBLAS_NUM_THREADS"


def load_numpy() -> None:
    """Without its pool of threads for linear algebra, which is never used here and slow to start.

    The environment is left as it was, for the commands that a user runs from the editor.
    """
    if _THREADS not in os.environ:
        os.environ[_THREADS] = "1"
        try:
            import_module("numpy")
        finally:
            del os.environ[_THREADS]
