"""A job that is a debugger's script."""

from collections.abc import Mapping, Sequence
from typing import Any

from anovarium.api import debug
from anovarium.batch import names
from anovarium.batch.expected import TRANSCRIPT
from anovarium.batch.inputs import Inputs
from anovarium.batch.keys import has_folder, local_path
from programs.framework.result import Result
from simulators.debug.interpreter import FAILED, run_script
from simulators.debug.session import Session
from simulators.debug.target import DebugTarget, JobSpec
from simulators.errors import InputError
from simulators.job import Ending, Outcome
from simulators.media.source import Source


class JobFiles:
    """The files of a script. It reads those beside the job file or saved by itself, and saves only into its folder."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.saved: dict[str, bytes] = {}

    def read(self, path: str) -> Source:
        return Source(path, self.saved[path]) if path in self.saved else self.inputs.read(path)

    def write(self, path: str, text: str | bytes) -> None:
        if why := names.why_invalid(path):
            raise InputError(f"in a batch, {path!r} must name a file in the job's folder: {why}")
        self.saved[path] = text.encode() if isinstance(text, str) else text

    def rebuild(self, spec: JobSpec) -> DebugTarget:
        return debug.build(spec)


def obey(
    keys: Mapping[str, Any], files: Sequence[Source], options: Mapping[str, object], host: JobFiles
) -> tuple[Result, str]:
    """Run the script. Give its result, with the transcript as one more device, and any assertion that failed."""
    script = host.inputs.read(keys["script"])
    session = _session(keys, files, options, host.inputs)
    session.host = host
    transcript: list[str] = []
    verdict = run_script(session, script.name, script.lines(compose=False), transcript.extend)
    ending: Ending = "done"
    if verdict.status > FAILED:
        ending = "bad-input" if verdict.status == 2 else "limit" if session.ending == "limit" else "fault"
    result = Result.of_job(session.job, Outcome(ending, verdict.message, session.log), keys.get("exhibit"))
    result.output[TRANSCRIPT] = transcript
    return result, verdict.message if verdict.status == FAILED else ""


def _session(
    keys: Mapping[str, Any], files: Sequence[Source], options: Mapping[str, object], inputs: Inputs
) -> Session:
    history, limit = not keys.get("no_history"), keys.get("max_instructions")
    if "program" in keys or "procedure" in keys:
        spec = JobSpec("program", keys["machine"], tuple(files), settings=options)
        return Session(debug.build(spec), None, history, limit)
    return debug.open_session(
        local_path(inputs.base, keys["exhibit"]) if has_folder(keys) else keys.get("exhibit"),
        *files,
        machine=keys.get("machine"),
        options=options,
        scanned=str(keys["scanned"]) if "scanned" in keys else None,
        history=history,
        max_instructions=limit,
        listing=inputs.read(keys["listing"]) if "listing" in keys else None,
    )
