"""The design explorer: sliders, and a power curve that is drawn roughly and then refined."""

import asyncio
from collections.abc import Mapping, Sequence

from htmltools import Tag, TagChild, TagList, tags
from shiny import Inputs, Outputs, Session, reactive, render

from yearclass import options
from yearclass.app import arguments, designs, page
from yearclass.app.designs import BETTER, DESIGNS, EFFECT, REFINED, ROUGH, Curve, Slider
from yearclass.app.entry import Typed
from yearclass.app.worker import Worker, message_of
from yearclass.errors import InputError

_STATES = {
    ROUGH: "A rough curve. Refining it…",
    BETTER: "Refining it…",
    REFINED: f"From {REFINED:,} simulations a point.",
}


def controls() -> Tag:
    """The choice of design, and the sliders of each. The page shows those of the chosen one."""
    chooser = tags.select(
        [tags.option(design.title, value=command) for command, design in DESIGNS.items()],
        id="design",
        name="design",
    )
    groups = [
        tags.fieldset(
            [_slider(command, slider) for slider in design.sliders],
            tags.p(design.stock, class_="help"),
            data_design=command,
            hidden=bool(place),
            disabled=bool(place),
        )
        for place, (command, design) in enumerate(DESIGNS.items())
    ]
    label = tags.label("What do you hope to detect?", for_="design")
    return tags.form(
        tags.div(label, chooser, class_="field"), groups, id="explore", autocomplete="off"
    )


def _slider(command: str, slider: Slider) -> Tag:
    id = f"{command.split()[-1]}-{slider.name}"
    ends = {"min": slider.low, "max": slider.high, "step": slider.step, "value": slider.start}
    return tags.div(
        tags.label(slider.label, for_=id),
        tags.output(f"{slider.start:g}", for_=id, aria_hidden="true"),
        tags.input(type="range", id=id, name=slider.name, **ends),
        class_="slider",
    )


def server(input: Inputs, output: Outputs, session: Session, worker: Worker) -> None:
    """Follow the sliders. Each move drops the work for the one before."""
    shown = reactive.Value[Curve | str | None](None)
    running: set[asyncio.Task[None]] = set()
    # For each command, the last two designs with their curves. An effect size is no design.
    drawn: dict[str, list[tuple[object, Curve]]] = {command: [] for command in DESIGNS}

    async def show(content: Curve | str, state: str, move: object) -> None:
        async with reactive.lock():
            shown.set(content)
            await reactive.flush()
        await session.send_custom_message("explored", {"state": state, "move": move})

    async def follow(command: str, typed: Typed) -> None:
        try:
            values = _values(DESIGNS[command].sliders, typed)
            design = {**values, EFFECT: None}
            others = [one for one in drawn[command] if one[0] != design][-1:]
            before = others[0][1].points if others else ()
            for replicates, state in _STATES.items():
                curve = await worker.call(designs.curve, command, values, replicates, before)
                drawn[command] = [*others, (design, curve)]
                await asyncio.shield(show(curve, state, typed.get("move")))
        except Exception as error:
            await asyncio.shield(show(message_of(error), "", typed.get("move")))

    def cancel() -> None:
        for task in running:
            task.cancel()

    @reactive.effect
    @reactive.event(input.explore)
    def _moved() -> None:
        typed = arguments.typed_of(input.explore())
        if (command := "".join(typed.get("design", []))) in DESIGNS:
            cancel()
            running.add(task := asyncio.create_task(follow(command, typed)))
            task.add_done_callback(running.discard)

    session.on_ended(cancel)

    @output(suspend_when_hidden=False)
    @render.ui
    def explorer_curve() -> TagChild:
        content = shown()
        if isinstance(content, str):
            return tags.p(content, class_="error", role="alert")
        return _described(content) if content else None


def _values(sliders: Sequence[Slider], typed: Typed) -> Mapping[str, float]:
    values = {}
    for slider in sliders:
        given = options.number_list(slider.label, typed.get(slider.name, [slider.start]))
        if len(given) != 1:
            raise InputError(f"{slider.label} takes one number.")
        value = options.real(slider.label, given[0], slider.low, slider.high)
        values[slider.name] = int(value) if value.is_integer() else value
    return values


def _described(curve: Curve) -> TagList:
    return TagList(
        tags.p(curve.answer, class_="headline"),
        page.picture(curve.picture, curve.caption),
        tags.p(curve.headline),
        [tags.p(message, class_="error") for message in curve.warnings],
        tags.p(
            "For your own stock, add its files and see Planning and checking under ",
            tags.a("Questions", href="#questions"),
            ".",
            class_="help",
        ),
        tags.details(tags.summary("The command for this curve"), tags.pre(curve.command)),
    )
