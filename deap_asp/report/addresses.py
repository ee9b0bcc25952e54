"""Putting a file's content into a page, so that the page needs no other file."""

import base64


def data_address(media_type: str, content: bytes) -> str:
    """A ``data:`` URL that holds the content."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
