"""Records and page elements as text, JSON, CSV, HTML and Markdown. It knows nothing about gas."""
