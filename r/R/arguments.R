# R's values as the yearclass command takes them. Data are handed over as CSV files.

as_option <- function(value, key, named) {
  if (is.factor(value)) value <- as.character(value)
  if (!is.atomic(value) && !is.list(value)) {
    fail("`", key, "` is a ", class(value)[1], ". Give numbers or text.")
  }
  if (key == "missing") value <- value[!is.na(value)]
  if (anyNA(value)) fail("`", key, "` holds NA. Give a value, or leave the argument out.")
  if (key == "months" && is.numeric(value)) {
    return(as_season(value))
  }
  if (named && !is.null(names(value))) as.list(value) else unname(value)
}

# 6:8 as "6-8", and c(12, 1, 2) as "12-2".
as_season <- function(months) {
  if (any(diff(months) %% 12 != 1)) {
    fail("`months` must follow one another, as in 6:8 or c(12, 1, 2).")
  }
  paste(months[1], months[length(months)], sep = "-")
}

# A path as it is. Anything else is written to `folder`, under the name that it has in R.
as_file <- function(value, key, expression, folder) {
  if (inherits(value, "yearclass_result")) {
    return(list(saved_result = result_file(value, folder)))
  }
  if (is.character(value) && is.null(dim(value))) {
    return(path.expand(unname(value)))
  }
  if (is_list_of(value, function(one) is.data.frame(one) || is.character(one))) {
    names <- if (is.null(names(value))) paste0(key, seq_along(value)) else names(value)
    return(lapply(seq_along(value), function(i) as_file(value[[i]], key, names[i], folder)))
  }
  name <- if (is.name(expression) || is.character(expression)) as.character(expression) else key
  path <- file.path(folder, key, paste0(gsub("[^[:alnum:]_.-]", "_", name), ".csv"))
  dir.create(dirname(path), showWarnings = FALSE)
  write_table(as_table(value, key), path)
}

is_list_of <- function(value, test) {
  is.list(value) && !is.data.frame(value) && length(value) > 0 && all(vapply(value, test, NA))
}

as_table <- function(value, key) {
  if (is.data.frame(value)) {
    return(with_row_names(value))
  }
  if (is.array(value)) {
    return(by_year_and_age(value, key))
  }
  if (is_list_of(value, is.array) && !is.null(names(value))) {
    return(do.call(rbind, Map(survey_rows, value, names(value), key)))
  }
  fail(
    "`", key, "` is a ", class(value)[1], ". Give a data frame, a matrix of age by year, a named ",
    "list of such matrices, or the path of a file."
  )
}

# Row names that are not mere row numbers may be the years or the ages, as write.csv keeps them.
with_row_names <- function(table) {
  table <- as.data.frame(table)
  if (.row_names_info(table) < 0) {
    return(table)
  }
  table <- cbind(rownames(table), table)
  names(table)[1] <- ""
  table
}

# A matrix as a row for each year. Years are told from ages by their size, so either way will do.
by_year_and_age <- function(values, key) {
  if (length(dim(values)) > 2) values <- drop(unclass(values))
  years <- vapply(dimnames(values), function(x) length(x) > 0 && all(grepl("^X?\\d{4}$", x)), NA)
  if (length(dim(values)) != 2 || sum(years) != 1 || any(lengths(dimnames(values)) == 0)) {
    fail(
      "The matrix `", key, "` needs years as the names of one side and ages as those of the ",
      "other. Set them, as in dimnames(x) <- list(age = 1:6, year = 2000:2019)."
    )
  }
  if (years[2]) values <- t(values)
  columns <- as.data.frame(matrix(values, nrow(values), dimnames = list(NULL, colnames(values))))
  cbind(year = sub("^X", "", rownames(values)), columns)
}

# One survey of several, with the timing that SAM keeps in the attribute "time".
survey_rows <- function(values, survey, key) {
  wide <- by_year_and_age(values, key)
  rows <- data.frame(
    survey = survey,
    year = wide$year,
    age = rep(names(wide)[-1], each = nrow(wide)),
    abundance = unlist(wide[-1], use.names = FALSE)
  )
  rows$timing <- if (is.null(attr(values, "time"))) NA else mean(attr(values, "time"))
  rows
}

# Written by hand, since write.csv follows the locale's encoding and rounds to 15 digits.
write_table <- function(table, path) {
  quoted <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE), "\"")
  cells <- lapply(table, function(column) {
    text <- if (is.numeric(column)) exact(column) else quoted(as.character(column))
    ifelse(is.na(column), "NA", text)
  })
  rows <- do.call(paste, c(unname(cells), sep = ","))
  write_utf8(c(paste(quoted(names(table)), collapse = ","), rows), path)
}

# The shortest digits that give the number back. "1.234" could be a thousand and more in a file
# from elsewhere, so three decimals get a fourth.
exact <- function(numbers) {
  text <- sprintf("%.15g", as.numeric(numbers))
  rounded <- which(suppressWarnings(as.numeric(text)) != numbers)
  text[rounded] <- sprintf("%.17g", numbers[rounded])
  sub("(\\.[0-9]{3})$", "\\10", text)
}
