"""Numbers, angles and point ids as people type them, and as we write them back."""


class NotationError(ValueError):
    """Text that does not say what it should. The caller adds the argument or the place."""


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:39]}…"'
