"""The one exception that users are meant to see, and the system's errors in plain words."""

import errno

ONE_VALUE = "give one value; lists and ranges go in a config, for `uep run`"
_READ_ONLY = "Where that is the output folder, `--config output=FOLDER` chooses another"
_FULL = "Make room, and run again: finished work is kept"
_ADVICE = dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), _READ_ONLY)
_ADVICE |= dict.fromkeys((errno.ENOSPC, errno.EDQUOT), _FULL)


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and needs no traceback."""


def explained(error: InputError | OSError, in_run: bool = True) -> str:
    """
    >>> explained(OSError(errno.ENOSPC, "No space left on device", "a/b"))
    "No space left on device: 'a/b'. Make room, and run again: finished work is kept"
    """
    if not isinstance(error, OSError) or not error.strerror:
        return str(error)
    text = error.strerror + (f": {str(error.filename)!r}" if error.filename else "")
    advice = _ADVICE.get(error.errno or 0) if in_run else None
    return f"{text}. {advice}" if advice else text
