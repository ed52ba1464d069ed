"""The books that an office keeps beside its readings, and what they add to its bills."""
