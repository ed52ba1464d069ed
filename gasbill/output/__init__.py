"""Records and blocks as terminal text, JSON, CSV, HTML and Markdown. It knows nothing about gas."""
