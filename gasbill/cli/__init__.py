"""Typer: parse, call, render."""
