"""Start work that must not hold up the screen."""

from collections.abc import Callable
from contextvars import copy_context
from functools import partial

from textual.dom import DOMNode


def in_thread(owner: DOMNode, group: str, work: Callable[[], object]) -> None:
    """Run a function in a thread.

    It takes the app's context along. Without it, a message to an owner that has been removed would raise.
    """
    owner.run_worker(partial(copy_context().run, work), group=group, thread=True)
