"""What we may do to a process that is ours, and not a host's such as a notebook."""

import atexit
import gc
import sys

_ours = False


def take_over() -> None:
    """The garbage collector would walk the libraries over and over: as they load, and at exit."""
    global _ours
    _ours = True
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def may_fork() -> bool:
    """Only where every thread is known, and the system's libraries bear it."""
    return _ours and sys.platform == "linux"
