"""The live pages of a gallery, and the files that they share."""

from __future__ import annotations

import base64
import hashlib
import json
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from markupsafe import Markup

from anovarium.api.debug import open_session
from anovarium.display.captions import ANALYSIS
from anovarium.display.keys import key_name
from anovarium.display.pacing import pass_over_loading
from anovarium.display.portrait import portrait_of
from anovarium.live import bundle
from anovarium.live.player import Player
from anovarium.live.runtime import Pin
from anovarium.pages.consoles import console_picture
from anovarium.pages.content import PageContent
from anovarium.pages.render import INDEX, environment
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.table_options import ROLE_OPTIONS

SHARED = "live"  # the folder of what the pages share
LICENCES = f"{SHARED}/LICENCES.txt"
LEAD_IN = 12  # seconds of the machine's time before its first output, at which a page joins the run
_MOST_PASSED_OVER = 300_000  # instructions: a browser takes some seconds over as many
_SCRIPTS = Path(bundle.__file__).with_name("scripts")
_ENTRY = 'import "live/main.js";'


def live_files(
    contents: Sequence[PageContent], runtime: Mapping[Pin, bytes], notify: Callable[[str], object]
) -> tuple[dict[str, str], dict[str, str]]:
    """Give the live pages of some exhibits that have machines, and then the shared files, by their paths."""
    for manifest in (content.manifest for content in contents if content.manifest.notice):
        notify(
            f"{manifest.name}-live.html hands its whole program to every visitor, and that program carries this "
            f'notice: "{manifest.notice}" To leave the exhibit out, give --without {manifest.name}.'
        )
    pieces = bundle.runtime_scripts(runtime, notify)
    # A piece is named by its content, so that no browser's cache can mix two galleries.
    scripts = {f"{SHARED}/runtime-{hashlib.sha256(piece.encode()).hexdigest()[:12]}.js": piece for piece in pieces}
    pages = {f"{content.manifest.name}-live.html": _page(content, list(scripts)) for content in contents}
    return pages, {**scripts, LICENCES: bundle.licences(runtime)}


def _page(content: PageContent, scripts: list[str]) -> str:
    exhibit, manifest = content.exhibit, content.manifest
    target = os.fspath(manifest.folder) if isinstance(exhibit, FolderExhibit) else manifest.name
    session = open_session(target, kiosk=True)
    session.notify = lambda note: None
    pass_over_loading(session, LEAD_IN)
    if session.machine.instructions > _MOST_PASSED_OVER:
        session.goto(0)
    machine, portrait = session.machine, portrait_of(session.machine.name)
    assert content.result.machine
    span = machine.instructions, content.result.machine.instructions
    first = Player(target, *span).first_views()
    name, pack = bundle.exhibit_pack(exhibit)
    modules = {f"live/{path.name}": _address(path) for path in sorted(_SCRIPTS.glob("*.js"))}
    worker = modules.pop("live/worker.js")
    imports = json.dumps({"imports": modules})
    roles = exhibit.roles
    setup = {"player": [name, *span], "pack": pack, "scripts": scripts, "worker": worker, "first": first}
    template = environment().get_template("live.html")
    return template.render(
        manifest=manifest,
        machine=machine,
        telling=content.telling,
        portrait=portrait,
        console=console_picture(environment(), machine),
        keys={key: key_name(key) for key in machine.keys},
        roles=[(option, option.name in exhibit.required_roles) for option in ROLE_OPTIONS if option.name in roles],
        has_data=bool(first["job"]["lines"]),
        setup=setup | {"tour": _tour(portrait.captions, bool(first["job"]["lines"]))},
        imports=Markup(imports),
        entry=Markup(_ENTRY),
        hashes=[base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in (imports, _ENTRY)],
        index=INDEX,
        licences=LICENCES,
    )


def _address(script: Path) -> str:
    """Put a module in an address. A page that is opened from a file may import no other kind."""
    return f"data:text/javascript;base64,{base64.b64encode(script.read_bytes()).decode()}"


def _tour(captions: Sequence[str], has_data: bool) -> list[tuple[str, str]]:
    """Give the stops of the tour: the id of a part of the page, and what is said of it."""
    stops = list(zip(("console", "storage", "reader"), captions, strict=False))
    stops.append(("results", f"{ANALYSIS} Each is checked against a modern analysis. Touch one to ask why."))
    if has_data:
        stops.append(("data", "These are the data as the machine takes them. Change a value, and the result follows."))
    pace = "Run keeps the machine's own pace. Back and the timeline go into the past, as the real machine never could."
    return [*stops, ("stage", pace)]
