"""What the codes ask for beside the safety format."""
