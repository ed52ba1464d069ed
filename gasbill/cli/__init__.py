"""Typer: parse, call, show."""
