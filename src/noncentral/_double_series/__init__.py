"""What `series` and `classical` share: the beta form, and the terms of its double series."""
