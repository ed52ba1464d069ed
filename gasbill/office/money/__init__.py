"""What a month's customers have paid and owe, and what their banks are asked for."""
