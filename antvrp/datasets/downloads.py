"""One file from the web, with patience for a busy server and the true cause of a failure."""

import re
import time
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz

from antvrp.model import InputError

_BUSY = (429, 502, 503, 504)
_PAUSES = (1, 3, 9)  # seconds before each further attempt, unless the server asks for another time
_LONGEST_PAUSE = 30


def download(url: str) -> bytes:
    import requests

    try:
        reply = requests.get(url, timeout=30)
        for pause in _PAUSES:
            if reply.status_code not in _BUSY:
                break
            time.sleep(min(_seconds(reply.headers.get("Retry-After", ""), pause), _LONGEST_PAUSE))
            reply = requests.get(url, timeout=30)
    except (OSError, ValueError) as fault:
        detail = re.sub(r"//[^/\s]*@", "//", str(fault))  # without the password of a proxy
        raise InputError(f"the download failed ({type(fault).__name__}: {detail[-200:]})") from None
    if not reply.ok:
        raise InputError(f"the download failed (HTTP status {reply.status_code} {reply.reason})")
    return reply.content


def _seconds(asked: str, otherwise: float) -> float:
    """Retry-After holds seconds or a date."""
    if date := parsedate_tz(asked):
        with suppress(ValueError, OverflowError):
            return max(mktime_tz(date) - time.time(), 0)
    return float(asked) if asked.isdecimal() else otherwise
