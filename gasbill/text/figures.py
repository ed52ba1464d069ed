"""Writing numbers, with every digit."""

from decimal import Decimal


def digits(value: Decimal | int, places: int = 0, spec: str = "") -> str:
    """Write every significant digit, padded to at least `places` decimals. It never rounds."""
    integer, _point, fraction = format(Decimal(value), f"{spec}f").partition(".")
    fraction = fraction.rstrip("0").ljust(places, "0")
    return f"{integer}.{fraction}" if fraction else integer


def grouped(value: Decimal | int, places: int = 0) -> str:
    """Write a number with commas between its thousands."""
    return digits(value, places, ",")


def signed(value: Decimal | int, places: int = 0) -> str:
    """Write a number with commas, and with its sign unless it is zero."""
    return digits(value, places, "+,") if value else digits(0, places)
