"""Results to text, figures, HTML and folders."""
