"""Many pieces of which few are needed again. They wait in a file, so that memory does not grow with the capture."""
import tempfile
from array import array

from .. import system


class Spool:
    def __init__(self) -> None:
        self.file = system.until_the_end.enter_context(tempfile.TemporaryFile(buffering=1 << 13))
        self.ends = array("q", [0])

    def add(self, piece: bytes) -> int:
        """Returns its place. All are added before the first is read."""
        self.ends.append(self.ends[-1] + self.file.write(piece))
        return len(self.ends) - 2

    def __getitem__(self, place: int) -> bytes:
        self.file.seek(self.ends[place])
        return self.file.read(self.ends[place + 1] - self.ends[place])
