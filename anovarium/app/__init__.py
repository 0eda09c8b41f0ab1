"""The debugger's screen. Textual is imported only when it is launched."""

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from simulators.errors import InputError

if TYPE_CHECKING:
    from simulators.debug.session import Session

# The machine's thread never waits at full speed, so a key's every hop between threads costs this much.
_SWITCH_SECONDS = 0.001


def launch(
    session: Session | None = None,
    kiosk: bool = False,
    *,
    history: bool = True,
    max_instructions: int | None = None,
    exhibits: Sequence[str] = (),
) -> int:
    """Show a session, or with none the gallery, until the user leaves. The result is an exit status.

    `history` and `max_instructions` are for the sessions that the gallery or the kiosk opens. These offer
    `exhibits`, which are names and folders, or else all of ours.
    """
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError(
            "the debugger's screen needs a terminal; without one, give it commands with --script FILE "
            "(--script - reads standard input)"
        )
    from anovarium.app.application import DebuggerApp

    app = DebuggerApp(session, kiosk, history, max_instructions, exhibits=exhibits)
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.freeze()  # or each full collection would stall the screen to look through numpy and Textual themselves
    try:
        app.run()
    finally:
        gc.unfreeze()
        sys.setswitchinterval(usual)
    return app.return_code or 0
