"""From files to the model, with the file and line on every error."""
