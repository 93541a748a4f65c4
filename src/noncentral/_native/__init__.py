"""The kernel's Python side: its ufuncs, and the threads that share a call."""
