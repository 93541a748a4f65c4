"""Fitting a distribution to observations, by likelihood or by moments."""
