"""`noncentral plan`: a command for each design, the question that they share, and its report."""

from noncentral._cli.plan.designs import plan

__all__ = ["plan"]
