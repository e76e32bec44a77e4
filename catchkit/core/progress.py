"""Progress goes to the ``catchkit`` logger, which is silent until a program listens to it."""

import logging

logger = logging.getLogger("catchkit")


def announce(step: str) -> None:
    """Say which step starts now."""
    logger.info(step)
