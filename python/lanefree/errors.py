"""One exception for each of the program's exit statuses, with the program's messages."""


class Error(Exception):
    """Any of lanefree's own errors."""


class NoPlanError(Error):
    """No plan was found, so nothing was written. That is not proof that none exists."""


class InputError(Error, ValueError):
    """A scenario, plan or option is wrong. The message says where, and what is allowed."""


class EnvironmentFailure(Error, OSError):
    """The machine failed us: SUMO is missing, a disk is full, a worker died."""
