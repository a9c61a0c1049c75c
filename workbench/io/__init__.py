"""Reading what users write: text in any code page, numbers, and tables."""
