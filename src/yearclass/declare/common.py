"""The options that many analyses share."""

from yearclass import limits
from yearclass.declare import kinds
from yearclass.declare.model import Option

READING, RUNNING, OUTPUT = "Reading a file", "Running", "Output"

SHEET = Option("sheet", kinds.TEXT, "The sheet of a workbook.", "NAME", group=READING)
WHERE = Option("where", kinds.PAIRS, "Keep only rows with this value.", "COL=VALUE", group=READING)
COLUMN = Option(
    "column", kinds.PAIRS, "Name a column's part, as in year=Aar.", "PART=COL", group=READING
)
MISSING = Option(
    "missing",
    kinds.VALUES,
    "A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real.",
    "CODE",
    group=READING,
)
HEADER_ROW = Option(
    "header_row",
    kinds.whole(0, limits.ROWS),
    "The row that holds the column names; 0 if there is none.",
    "N",
    group=READING,
)
OF_READING = (SHEET, WHERE, COLUMN, MISSING, HEADER_ROW)

MONTHS = Option(
    "months", kinds.TEXT, "The season of monthly covariates to average, as in 6-8 or 12-3.", "6-8"
)
COVARIATES = Option(
    "covariates", kinds.FILE, "Prey, density or temperature, by year or month.", "FILE"
)
COVARIATES_SHEET = Option(
    "covariates_sheet", kinds.TEXT, "The covariates' sheet.", "NAME", group=READING
)
EFFECT = Option("effect", kinds.TEXTS, "A column, ratio (capelin/cod), product or log.", "EXPR")
SIZE = Option("size", kinds.TEXT, "The column of sizes.", "COL")
SIZE_AGES = Option("ages", kinds.AGES, "The youngest and oldest age to use.", "1-8")
SIZE_LAG = Option(
    "lag",
    kinds.whole(0, 20),
    "Years from covariate to size: 0 for an autumn survey, 1 for a winter one.",
    "N",
    default=0,
)
AS_PUBLISHED = Option(
    "as_published", kinds.SWITCH, "Follow the paper's procedure exactly.", default=False
)

SEED = Option("seed", kinds.whole(0, 2**63 - 1), "Seed of the random numbers.", "N", 0, RUNNING)
WORKERS = Option(
    "workers",
    kinds.whole(1, limits.WORKERS),
    "Cores to use; all by default.",
    "N",
    group=RUNNING,
    of_the_machine=True,
)
SCHEDULER = Option(
    "scheduler",
    kinds.TEXT,
    "Run on this Dask scheduler.",
    "ADDRESS",
    group=RUNNING,
    of_the_machine=True,
)
OF_RUNNING = (SEED, WORKERS, SCHEDULER)

TITLE = Option("title", kinds.TEXT, "The title of the report.", "TEXT", group=OUTPUT)
LABEL = Option(
    "label", kinds.PAIRS, "Words to show for a column, survey or file.", "NAME=TEXT", group=OUTPUT
)
OF_OUTPUT = (TITLE, LABEL)


def resamples(default: int, text: str = "Resamples for each test.") -> Option:
    """The number of resamples. Under 19, no p-value can reach 0.05."""
    return Option("resamples", kinds.whole(19, limits.REPLICATES), text, "N", default, RUNNING)
