"""Text as people type, save and read it. It knows nothing about gas."""
