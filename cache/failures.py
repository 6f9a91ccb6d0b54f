"""The ways a background job can end without an answer, in words for the page."""

from typing import Any

DIED = "The background calculation stopped before it finished."
BUSY = "The server is busy with other calculations. Try again in a moment."


def overran(seconds: float) -> str:
    return f"The background calculation was stopped at its time limit of {seconds:g} seconds."


def failure(message: str) -> dict[str, Any]:
    """What a job's callback returns in place of an answer."""
    return {"failure": message}
