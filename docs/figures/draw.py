"""Draws every picture in the manual, from real runs on the demo's simulated files.

    python docs/figures/draw.py [figures] [screenshots]

Screenshots need the `test` extra, and Chromium on the PATH. The report is the tutorial's own study.
"""

import io
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib as mpl
from PIL import Image

import yearclass
from yearclass.study.demo import write_demo

HERE = Path(__file__).resolve().parent
TUNING, RECRUITS, SIZES = (
    f"simulated_haddock_{name}" for name in ("tuning.dat", "recruits.csv", "sizes.csv")
)
GROWTH = {"covariates": "simulated_haddock_environment.csv", "effect": ["sandeel", "temperature"]}
GROUPS = {"high": ["1995-1998", "2003-2006"], "low": ["1999-2002", "2007-2010"]}
SIMULATED = "Simulated data"


def results():
    """Each page's name, the result whose answer it shows, and what the data are."""
    yield "surveys", yearclass.fit_surveys(TUNING), SIMULATED
    yield "forecast", yearclass.forecast(RECRUITS, tuning=TUNING), SIMULATED
    yield "survival", yearclass.fit_survival(TUNING), SIMULATED
    yield "growth", yearclass.fit_growth(SIZES, **GROWTH), SIMULATED
    power = yearclass.growth_power(SIZES, **GROWTH, test="temperature", replicates=200)
    yield "power", power, SIMULATED
    yield "sizes", yearclass.forecast_sizes(SIZES, size="mean_weight_kg"), SIMULATED
    drivers = yearclass.recruitment_drivers(RECRUITS, covariates=["simulated_haddock_climate.csv"])
    yield "drivers", drivers, SIMULATED
    yield "stages", yearclass.compare_stages("simulated_year_classes.csv"), SIMULATED
    curve = yearclass.fit_survival("simulated_abundance.csv", to_age=3, group=GROUPS)
    yield "mortality-curve", curve, SIMULATED
    cod = yearclass.predictability(species="cod")
    yield "predictability", cod, "From Bradford's (1992) life table for cod"


def figures():
    """The figure of each answer, on white, so that it can be read on a dark page too."""
    from matplotlib import pyplot

    for page, result, source in results():
        figure = next(iter(result.plot().values()))
        figure.text(0.99, 0, source, ha="right", va="top", size=8, style="italic", color="#666")
        drawn = io.StringIO()
        with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": page}):
            undated = {"Date": None, "Creator": None}
            figure.savefig(drawn, format="svg", bbox_inches="tight", metadata=undated)
        (HERE / f"{page}.svg").write_text(compact(drawn.getvalue()), "utf-8", newline="\n")
        pyplot.close("all")


def compact(svg):
    """Without indents, and with positions to a hundredth of a point."""
    svg = re.sub(r"(\d\.\d\d)\d+(?=[^<>]*>)", r"\1", svg)
    return re.sub(r"\n +", "\n", svg.replace(" \n", " "))


def screenshots():
    """An analysis's report, a study's report and the app."""
    from playwright.sync_api import sync_playwright

    tutorial = (HERE.parent / "tutorial.md").read_text("utf-8")
    study = Path("haddock.toml")
    study.write_text(re.search(r"^```toml\n(.*?)^```", tutorial, re.M | re.S)[1], "utf-8")
    forecast = yearclass.forecast(
        RECRUITS,
        tuning=TUNING,
        title="Simulated haddock: the coming year classes",
        label={"recruits_millions": "million recruits"},
    )
    reports = {"report": forecast.save("one"), "study": yearclass.run_study(study).save("all")}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 600})
        page.set_default_timeout(240_000)
        for name, path in reports.items():
            page.goto(path.resolve().as_uri())
            photograph(page, name)
        command = [sys.executable, "-m", "yearclass", "app", "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as app:
            try:
                page.set_viewport_size({"width": 1000, "height": 736})
                page.goto(app.stdout.readline().split()[-1])
                page.click("#open-demo")
                page.wait_for_selector("#file_view img")
                page.wait_for_timeout(1000)
                photograph(page, "app")
            finally:
                app.terminate()


def photograph(page, name):
    """What the window shows, in few colours to keep the file small."""
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        HERE / f"{name}.png", optimize=True
    )


if __name__ == "__main__":
    mpl.use("svg")
    kinds = {"figures": figures, "screenshots": screenshots}
    with TemporaryDirectory() as folder, chdir(folder):
        write_demo(Path())
        for kind in sys.argv[1:] or kinds:
            kinds[kind]()
