# Finding the yearclass command, and asking it to do one task.

yearclass_command <- function() {
  named <- getOption("yearclass.command", Sys.getenv("YEARCLASS_COMMAND"))
  if (nzchar(named)) {
    candidates <- c(Sys.which(named), path.expand(named))
  } else {
    candidates <- c(
      Sys.which("yearclass"),
      ".venv/bin/yearclass",
      ".venv/Scripts/yearclass.exe",
      path.expand("~/.local/bin/yearclass"),
      file.path(Sys.getenv("USERPROFILE"), ".local/bin/yearclass.exe")
    )
  }
  found <- candidates[utils::file_test("-f", candidates)]
  if (length(found) == 0) {
    fail(
      "The yearclass command was not found", if (nzchar(named)) paste0(" at ", named), ". ",
      "With Python 3.11 or later, run `pip install .` in a copy of yearclass. If it is installed ",
      "already, give its path with options(yearclass.command = \"path/to/yearclass\")."
    )
  }
  # A link is not followed to its target, whose folder may belong to another Python.
  file.path(normalizePath(dirname(found[[1]])), basename(found[[1]]))
}

fail <- function(..., input = TRUE) {
  kind <- if (input) "yearclass_input_error" else "yearclass_analysis_error"
  stop(errorCondition(paste0(...), class = c(kind, "yearclass_error")))
}

new_folder <- function() {
  folder <- tempfile("yearclass")
  dir.create(folder)
  folder
}

write_utf8 <- function(text, path) {
  writeLines(enc2utf8(as.character(text)), path, useBytes = TRUE)
  path
}

# The reply to a request, as a list. Any files that come with it are written to `folder`.
ask <- function(request, folder) {
  request$version <- unname(getNamespaceVersion("yearclass"))
  text <- jsonlite::toJSON(request, auto_unbox = TRUE, digits = NA, null = "null", na = "null")
  paths <- file.path(folder, c("request.json", "reply.json", "log.txt"))
  write_utf8(text, paths[1])
  system2(
    yearclass_command(), c("r-bridge", shQuote(paths[1:2])),
    stdout = paths[3], stderr = paths[3]
  )
  if (!file.exists(paths[2])) {
    said <- paste(readLines(paths[3], warn = FALSE), collapse = "\n")
    fail("The yearclass command stopped. Is it as new as this package?\n", said, input = FALSE)
  }
  reply <- jsonlite::read_json(paths[2], simplifyVector = TRUE)
  if (!is.null(reply[["error"]])) {
    fail(reply[["error"]], input = reply[["input"]])
  }
  reply
}

# Calls the Python function `name` with the arguments that the user gave to the calling function.
call_python <- function(name, call, frame, files = character(), pairs = character()) {
  # The folder stays until R ends, since a power analysis of the result reads its data again.
  folder <- new_folder()
  arguments <- list()
  for (key in names(call)[-1]) {
    value <- get(key, frame)
    if (is.null(value)) next
    arguments[[key]] <- if (key %in% files) {
      as_file(value, key, call[[key]], folder)
    } else {
      as_option(value, key, key %in% pairs)
    }
  }
  ask(list(task = "call", `function` = name, arguments = arguments), folder)
}
