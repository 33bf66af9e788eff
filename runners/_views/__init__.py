"""Shows a result as users read it: in the terminal, as a picture, or as a file."""
