"""How a search gives up."""


class LimitReached(Exception):
    """The verdict is "undecided". The message names the limit to raise."""
