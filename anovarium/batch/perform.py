"""Do one job, in memory."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from anovarium.api.inputs import input_errors
from anovarium.api.run import run_program
from anovarium.batch import expected, names
from anovarium.batch.inputs import Inputs
from anovarium.batch.jobfile import BatchJob
from anovarium.batch.keys import OWN, has_folder, local_path, options_of
from anovarium.batch.summary import RESULT, JobReport, Status
from anovarium.report.media import device_files, made_files, numbered_files, text_file
from anovarium.report.run import result_rows, tally, verdict_counts
from anovarium.report.spreadsheet import csv_bytes, csv_text
from programs.framework import catalog
from programs.framework.exhibit import Exhibit
from programs.framework.manifest import MANIFEST
from programs.framework.result import SCHEMA, Result
from simulators.errors import InputError
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.options import Option


class Product(NamedTuple):
    """What a job leaves: its line of the summary, and its files."""

    report: JobReport
    files: dict[str, bytes]  # for the job's folder, with the result last


class _Run(NamedTuple):
    result: Result
    files: dict[str, bytes]  # those that the job asked for by name
    failure: str = ""


def perform(job: BatchJob, inputs: Inputs) -> Product:
    if job.fault:
        return without_result(job, "bad-input", job.fault)
    wanted = job.keys.get("expect_status", 0)
    try:
        with input_errors():
            run = _run(job.keys, inputs)
    except InputError as error:
        # A file that is absent is a fault in the batch, and not the refusal that the job was to show.
        refused = wanted == 2 and all(inputs.checksums.values())
        return without_result(job, "ok" if refused else "bad-input", str(error))
    files = {f"input-{name}": data for name, data in made_files(run.result).items()} | device_files(run.result)
    try:
        _add(files, run.files)
        for name, data in _saved(job, run.result):
            _add(files, {name: data})
        status, message = _judged(run, wanted, _differences(run.result, job.keys.get("expect", {}), inputs))
    except InputError as error:
        status, message = "bad-input", str(error)
    return _product(_report(job, status, message, run.result), run.result.to_json(), files)


def without_result(job: BatchJob, status: Status, message: str) -> Product:
    report = JobReport(job.name, job.folder, job.subject, status, message)
    return _product(report, {"schema": SCHEMA, "ok": False, "error": message}, {})


def _product(report: JobReport, document: dict[str, Any], files: dict[str, bytes]) -> Product:
    document |= {"ok": report.ok, "job": {"name": report.name, "status": report.status, "message": report.message}}
    return Product(report, files | {RESULT: text_file([json.dumps(document, allow_nan=False)])})


def _run(keys: Mapping[str, Any], inputs: Inputs) -> _Run:
    files, options = _files_and_options(keys, inputs)
    limit = keys.get("max_instructions")
    exhibit = _exhibit(keys, inputs) if "exhibit" in keys else None
    if "script" in keys:
        from anovarium.batch.scripts import JobFiles, obey

        host = JobFiles(inputs)
        result, failure = obey(keys, files, options, host)
        return _Run(result, host.saved, failure)
    if exhibit is None:
        return _Run(run_program(keys["machine"], *files, max_instructions=limit, **options), {})
    if "save_program" in keys:
        options["program_tape"] = True
    listing = exhibit.listing(inputs.read(keys["listing"]) if "listing" in keys else None)
    prepared = exhibit.prepare(files[0] if files else None, options, listing)
    result = exhibit.run(prepared, limit)
    saved = {keys["save_program"]: result.media.pop().data} if "save_program" in keys else {}
    if "html" in keys:
        from anovarium.pages import exhibit_page

        saved[keys["html"]] = exhibit_page(exhibit, prepared, result).encode(errors="replace")
    return _Run(result, saved)


def _exhibit(keys: Mapping[str, Any], inputs: Inputs) -> Exhibit:
    """Make the job's exhibit. A folder's files are read as its inputs, so that it is run again if one changes."""
    if not has_folder(keys):
        return catalog.exhibit(keys["exhibit"])
    from programs.framework.folders.exhibit import FolderExhibit

    written = keys["exhibit"].replace("\\", "/").removesuffix(f"/{MANIFEST}")
    return FolderExhibit(Folder.at(written, local_path(inputs.base, written), inputs.read))


def _saved(job: BatchJob, result: Result) -> Iterator[tuple[str, bytes]]:
    """Yield the files that `run` would save for the same options."""
    if name := job.keys.get("punch"):
        if "punch" not in result.output:
            raise InputError(f"'punch': {job.subject} has no card punch")
        yield name, text_file(result.output["punch"])
    if name := job.keys.get("save_medium"):
        if not result.media:
            raise InputError("'save_medium': a deck or tape is punched only when a machine is given a table")
        yield from numbered_files(name, result.media).items()
    if name := job.keys.get("csv"):
        yield name, csv_bytes(csv_text(result_rows(result)))


def _files_and_options(keys: Mapping[str, Any], inputs: Inputs) -> tuple[list[Source], dict[str, object]]:
    """Read the job's files and options. The data are an option where the command has `--data`, and else a file."""
    known = {option.name: option for option in options_of(keys, inputs.base)}
    program = keys.get("program", [])
    paths = [program] if isinstance(program, str) else list(program)
    if "data" in keys and "data" not in known:
        paths.append(keys["data"])
    given = [name for name in keys if name in known and (name not in OWN or name == "data")]
    return list(map(inputs.read, paths)), {name: _value(known[name], keys[name], inputs) for name in given}


def _value(option: Option, value: Any, inputs: Inputs) -> object:
    """Give an option its value. On a command line `--sheet 2` needs no quotes, so it needs none here."""
    if option.is_path and option.is_choice(value):
        return value
    if option.kind == "file" and isinstance(value, str):
        return inputs.read(value)
    if option.is_path and isinstance(value, str):
        opened = Folder.at if option.kind == "folder" else Folder.around
        return opened(value.replace("\\", "/"), local_path(inputs.base, value), inputs.read)
    if option.kind == "list" and isinstance(value, list):
        return [str(item) if isinstance(item, float) else item for item in value]
    return str(value) if option.kind in ("text", "list") and type(value) in (int, float) else value


def _add(files: dict[str, bytes], more: Mapping[str, bytes]) -> None:
    for name, data in more.items():
        if why := names.why_invalid(name):
            raise InputError(f"{name!r} cannot be a file in the job's folder: {why}")
        if files.get(name) != data and names.folded(name) in map(names.folded, (*files, RESULT)):
            raise InputError(f"the job's folder already has a file named {name}; choose another name")
        files[names.portable(name)] = data


def _differences(result: Result, expect: str | dict[str, str], inputs: Inputs) -> str:
    files = [(None, expect)] if isinstance(expect, str) else expect.items()
    return "; ".join(filter(None, [expected.difference(result, device, inputs.read(path)) for device, path in files]))


def _judged(run: _Run, wanted: int, differences: str) -> tuple[Status, str]:
    result = run.result
    status = result.exit_status or int(bool(run.failure))
    if status == wanted:
        return ("failed", differences) if differences else ("ok", "")
    if result.ending != "done":
        return result.ending, result.message
    if status == 0:
        return "failed", f"it ended well, but 'expect_status' is {wanted}"
    if run.failure:
        return "failed", run.failure
    first = next(check for check in result.checks if not check.ok)
    place = " ".join(filter(None, (first.variable and f"variable {first.variable},", first.source, first.quantity)))
    return "failed", f"{tally(result.checks)} First at {place}: {first.reason}"


def _report(job: BatchJob, status: Status, message: str, result: Result) -> JobReport:
    report = JobReport(job.name, job.folder, job.subject, status, message)
    if time := result.machine:
        report = report._replace(instructions=time.instructions, cycles=time.cycles, seconds=time.seconds)
    counts: dict[str, Any] = verdict_counts(result.checks)
    return report._replace(**counts)
