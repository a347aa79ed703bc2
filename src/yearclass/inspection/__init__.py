"""A file before any analysis: how it is read, what it holds, and which commands fit it."""
