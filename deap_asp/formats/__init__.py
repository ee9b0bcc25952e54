"""Reading and writing problems, one module a file format."""
