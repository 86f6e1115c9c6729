"""One module for each command. Each imports its heavy packages only when it runs."""
