# A result in R: its tables as data frames, and its methods.

as_result <- function(reply) {
  result <- from_stored(jsonlite::parse_json(reply$json))
  for (message in reply$serious) {
    warning(warningCondition(message, class = "yearclass_warning"))
  }
  structure(
    result,
    class = "yearclass_result", json = reply$json, brief = reply$brief, full = reply$full
  )
}

from_stored <- function(stored) {
  check_kinds <- list(name = "other", ok = "boolean", message = "other", severity = "other")
  list(
    analysis = stored$analysis,
    headline = stored$headline,
    summary = stored$summary,
    tables = Map(as_data_frame, stored$tables, stored$columns[names(stored$tables)]),
    checks = as_data_frame(stored$checks, check_kinds),
    methods = stored$methods,
    command = stored$command,
    settings = stored$settings,
    inputs = stored$inputs,
    draws = lapply(stored$draws, as_column, "number"),
    parts = lapply(stored$parts, from_stored),
    version = stored$version
  )
}

as_data_frame <- function(rows, kinds) {
  column <- function(name, kind) as_column(lapply(rows, `[[`, name), kind)
  list2DF(Map(column, names(kinds), kinds), length(rows))
}

as_column <- function(cells, kind) {
  cells[vapply(cells, is.null, NA)] <- NA
  if (any(vapply(cells, is.list, NA))) {
    return(I(cells))
  }
  values <- unlist(cells)
  if (kind == "other") {
    return(if (length(values) == 0) character() else values)
  }
  as.vector(values, if (kind == "boolean") "logical" else "numeric")
}

result_file <- function(result, folder) {
  if (!inherits(result, "yearclass_result")) {
    fail("`result` is a ", class(result)[1], ". Give the result of a yearclass function.")
  }
  write_utf8(attr(result, "json"), tempfile("result", folder, ".json"))
}

print.yearclass_result <- function(x, ...) {
  cat(attr(x, "brief"), "\nsummary() shows more; open_report() opens the report.\n", sep = "")
  invisible(x)
}

summary.yearclass_result <- function(object, ...) {
  structure(attr(object, "full"), class = "summary.yearclass_result")
}

print.summary.yearclass_result <- function(x, ...) {
  cat(x, "\n", sep = "")
  invisible(x)
}

plot.yearclass_result <- function(x, which = 1, ...) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  figures <- if (!is.null(which)) as.list(which)
  reply <- ask(list(task = "plot", result = result_file(x, folder), figures = figures), folder)
  margins <- graphics::par(mar = c(0, 0, 0, 0))
  on.exit(graphics::par(margins), add = TRUE)
  for (i in seq_len(NROW(reply$figures))) {
    draw_pixels(reply$figures$path[i], reply$figures$width[i], reply$figures$height[i])
  }
  invisible(reply$names)
}

draw_pixels <- function(path, width, height) {
  bytes <- matrix(as.integer(readBin(path, "raw", 3 * width * height)), nrow = 3)
  colours <- grDevices::rgb(t(bytes), maxColorValue = 255)
  graphics::plot.new()
  graphics::plot.window(c(0, width), c(0, height), xaxs = "i", yaxs = "i", asp = 1)
  image <- grDevices::as.raster(matrix(colours, height, width, byrow = TRUE))
  graphics::rasterImage(image, 0, 0, width, height)
}

save_result <- function(result, directory) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  request <- list(
    task = "save", result = result_file(result, folder), directory = path.expand(directory)
  )
  invisible(ask(request, folder)$report)
}

open_report <- function(result, directory = tempfile("report")) {
  report <- save_result(result, directory)
  utils::browseURL(normalizePath(report))
  invisible(report)
}

# Whatever is not a saved result goes to base R's load(), which this function would otherwise hide.
load <- function(directory, ...) {
  saved <- !missing(directory) && is.character(directory) && length(directory) == 1 &&
    (dir.exists(directory) || grepl("\\.json$", directory))
  if (saved) {
    return(as_result(call_python("load", quote(load(directory = NULL)), environment())))
  }
  call <- sys.call()
  call[[1]] <- quote(base::load)
  invisible(eval(call, parent.frame()))
}

print.yearclass_inspection <- function(x, ...) {
  cat(attr(x, "brief"), "\n", sep = "")
  invisible(x)
}

as_inspection <- function(reply) {
  structure(jsonlite::fromJSON(reply$json), class = "yearclass_inspection", brief = reply$brief)
}
