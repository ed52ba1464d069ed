"""What each command does, between the files and the engine. Nothing here prints."""
