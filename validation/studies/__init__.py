"""Running a model on stored tests: which tests, the model's predictions, and their summary."""
