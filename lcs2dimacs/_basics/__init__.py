"""What every other folder needs: errors, text, files, the machine's limits and the terminal."""
