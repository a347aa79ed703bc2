"""How long the app's design explorer takes to draw a curve, once it is warm."""

from collections.abc import Iterator
from functools import partial

from timing import Measurement, seconds

from yearclass.app import designs


def measure() -> Iterator[Measurement]:
    """Each design as it starts, and its rough curve with the most years and effort too."""
    for command, design in designs.DESIGNS.items():
        start = {slider.name: slider.start for slider in design.sliders}
        largest = start | {slider.name: slider.high for slider in design.sliders[:2]}
        for what, values in (("", start), (", largest design", largest)):
            rough = seconds(partial(designs.curve, command, values, designs.ROUGH))
            yield Measurement(f"Explorer, `{command}`: rough curve{what}", rough, "s")
        refined = seconds(partial(designs.curve, command, start, designs.REFINED), repeats=1)
        yield Measurement(f"Explorer, `{command}`: refined curve", refined, "s")
