"""Moments: from the kernel for whole arrays, and in `Decimal` for what cancels too far."""
