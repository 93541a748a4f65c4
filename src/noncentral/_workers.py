"""Where stored pickles look for `workers`."""

from noncentral._native.workers import workers as workers
