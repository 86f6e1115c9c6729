"""Random variables, sampling and reliability methods. Nothing here knows of members."""
