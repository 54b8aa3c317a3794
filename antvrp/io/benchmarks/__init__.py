"""The text layouts in which benchmark instances are published."""
