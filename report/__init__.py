"""Results for people, and their audit."""
