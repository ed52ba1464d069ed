"""An office's file of readings, in three stages: `read` it, `detect` its columns, and `run` it."""
