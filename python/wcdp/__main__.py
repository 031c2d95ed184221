"""Hands over to the wcdp command, which the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    """Replace this process by the command."""
    program = Path(__file__).parent / "bin" / "wcdp"
    # Python ignores these, and the command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, ["wcdp", *sys.argv[1:]])


if __name__ == "__main__":
    main()
