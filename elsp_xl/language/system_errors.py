"""Why the system refused a file. Python says it in English, whatever the computer speaks."""

import errno

from elsp_xl.language.messages import marked, tr

_REASONS = {
    errno.EACCES: marked("permission is denied"),
    errno.EPERM: marked("permission is denied"),
    errno.EROFS: marked("the disk is read-only"),
    errno.ENOSPC: marked("the disk is full"),
    errno.ENOENT: marked("the file or its folder is missing"),
    errno.EISDIR: marked("a folder has that name"),
    errno.ENOTDIR: marked("a file stands where a folder should"),
    errno.EEXIST: marked("that name is taken"),
    errno.ENAMETOOLONG: marked("the name is too long"),
    errno.EINVAL: marked("the name is not allowed"),
}


def reason_of(error: OSError) -> str:
    """Windows' own errors, which have a `winerror`, come in its language and say more."""
    if error.errno in _REASONS and not getattr(error, "winerror", None):
        return tr(_REASONS[error.errno])
    return error.strerror or str(error)
