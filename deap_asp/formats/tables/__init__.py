"""What every table reader shares: bytes to text, text to a grid, a grid to columns and ids."""
