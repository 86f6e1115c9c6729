"""Estimators for the model uncertainty theta = test / model."""
