"""The service's log, on standard error. No header of a request goes there: it may hold a token."""

import logging

from aiohttp.http import HttpProcessingError
from aiohttp.log import server_logger, ws_logger
from aiohttp.web import RequestPayloadError


def start_log() -> None:
    logging.basicConfig(format="%(asctime)s wilkinson: %(message)s")
    # Its one warning lists the subprotocols that a client offered.
    ws_logger.setLevel(logging.ERROR)
    server_logger.addFilter(_is_our_fault)


def _is_our_fault(record: logging.LogRecord) -> bool:
    """aiohttp quotes the line that it cannot parse. The client is told, with status 400."""
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, HttpProcessingError | RequestPayloadError)
