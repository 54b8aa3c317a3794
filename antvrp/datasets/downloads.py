"""One file from the web, with patience for a busy server and the true cause of a failure."""

import re
import time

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
            asked = reply.headers.get("Retry-After", "")
            time.sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else pause)
            reply = requests.get(url, timeout=30)
    except (OSError, ValueError) as fault:
        detail = re.sub(r"//[^/\s]*@", "//", str(fault))  # without the password of a proxy
        raise InputError(f"the download failed ({type(fault).__name__}: {detail[-200:]})") from None
    if not reply.ok:
        raise InputError(f"the download failed (HTTP status {reply.status_code} {reply.reason})")
    return reply.content
