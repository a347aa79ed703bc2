"""The tab of files: adding them, and correcting how each is read."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from itertools import count
from typing import Any

from htmltools import TagChild
from shiny import Inputs, Outputs, Session, reactive, render

from yearclass.app import arguments, file_view
from yearclass.app.entry import Entry, Typed
from yearclass.app.uploads import Uploads
from yearclass.declare import common
from yearclass.errors import InputError
from yearclass.words import listing

READER = ThreadPoolExecutor(1, thread_name_prefix="reader")
"""One thread reads and draws every file, since Matplotlib's settings are shared."""


def warm() -> None:
    """Import the readers, which the page need not wait for."""
    import_module("yearclass.app.preview")


async def in_reader(function: str, *given: Any) -> Any:
    """Call a function of ``preview`` while the app goes on answering."""
    return await asyncio.wrap_future(
        READER.submit(lambda: getattr(import_module("yearclass.app.preview"), function)(*given))
    )


def _demo_files() -> dict[str, bytes]:
    from yearclass.study import haddock_files

    return haddock_files.inputs()


def server(
    input: Inputs, output: Outputs, session: Session, uploads: Uploads
) -> reactive.Value[dict[str, Entry]]:
    """Keep the entries, by key."""
    entries = reactive.Value[dict[str, Entry]]({})
    shown = reactive.Value("")
    keys = map(str, count(1))

    async def read(entry: Entry, typed: Typed) -> None:
        reading, errors = arguments.parsed(common.OF_READING, typed, {})
        preview = await in_reader("look", uploads.paths[entry.name], reading)
        entry = replace(entry, typed=typed, reading=reading, errors=errors, preview=preview)
        entries.set(entries() | {entry.key: entry})

    async def add(names: list[str]) -> None:
        """A file that comes again, as after mending it in Excel, keeps its corrections."""
        added = []
        replaced = [name for name in names if any(e.name == name for e in entries().values())]
        for name in names:
            again = [entry for entry in entries().values() if entry.name == name]
            for entry in again or [Entry(next(keys), name)]:
                await read(entry, entry.typed)
                added.append(entries()[entry.key])
        if added:
            shown.set(min(added, key=lambda entry: entry.sound).key)
        note = f"Replaced with the new copy: {listing(replaced)}." if replaced else ""
        await session.send_custom_message("read", {"note": note})

    @reactive.effect
    @reactive.event(input.uploaded)
    async def _uploaded() -> None:
        await add([name for name in map(str, input.uploaded()) if name in uploads.paths])

    @reactive.effect
    @reactive.event(input.demo)
    async def _demo() -> None:
        files = await asyncio.wrap_future(READER.submit(_demo_files))
        try:
            for name, content in files.items():
                uploads.add(name, content)
        except InputError as error:
            await session.send_custom_message("refused", {"message": str(error)})
        await add([name for name in files if name in uploads.paths])

    @reactive.effect
    @reactive.event(input.show_file)
    def _show() -> None:
        shown.set(str(input.show_file()))

    @reactive.effect
    @reactive.event(input.correct)
    async def _correct() -> None:
        typed = arguments.typed_of(input.correct())
        if entry := entries().get("".join(typed.pop("key", []))):
            await read(entry, typed)
        await session.send_custom_message("read", {"note": ""})

    @reactive.effect
    @reactive.event(input.another_sheet)
    async def _another_sheet() -> None:
        if (entry := entries().get(shown())) and entry.preview.sheets:
            used = [e.reading.get("sheet") for e in entries().values() if e.name == entry.name]
            unused = [sheet for sheet in entry.preview.sheets if sheet not in used]
            await read(twin := Entry(next(keys), entry.name), {"sheet": unused[:1]})
            shown.set(twin.key)

    @reactive.effect
    @reactive.event(input.remove_file)
    def _remove() -> None:
        kept = {key: entry for key, entry in entries().items() if key != shown()}
        gone = entries().get(shown())
        if gone and all(entry.name != gone.name for entry in kept.values()):
            uploads.remove(gone.name)
        entries.set(kept)
        shown.set(next(iter(kept), ""))

    @output(suspend_when_hidden=False)
    @render.ui
    def file_list() -> TagChild:
        return file_view.listed(list(entries().values()), shown())

    @output(id="file_view", suspend_when_hidden=False)
    @render.ui
    def _file_view() -> TagChild:
        entry = entries().get(shown())
        return file_view.described(entry) if entry else file_view.welcome()

    return entries
