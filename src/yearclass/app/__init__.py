"""The app in the browser. Its forms come from the declarations, and it holds no statistics."""
