"""SEG-Y, revisions 0 to 2.1 (SEG Technical Standards Committee), in either byte order."""

from scenarios.formats.contract import Format
from scenarios.formats.segy.reader import open_segy, owns
from scenarios.formats.segy.writer import write

FORMAT = Format("SEG-Y", (".sgy", ".segy", ".seg"), owns, open_segy, ("endian", "floats"), write)
