"""Starting, measuring and ending other processes."""
