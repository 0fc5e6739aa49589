"""Small captures share a tshark, since starting one takes longer than reading them."""
from collections import defaultdict
from typing import Callable

from .. import system
from ..files import copying
from ..files.captures import Capture
from .tshark import Tshark

MOST_FRAMES, MOST_CAPTURES = 5000, 64
NEXT_PART = "gmm_rau part\n"


def grouped(captures: list[Capture], options: Callable[[Capture], list[str]]) -> list[list[Capture]]:
    """In the order of their first captures. Two passes cannot have sessions."""
    kinds: dict[object, list[Capture]] = defaultdict(list)
    for place, capture in enumerate(captures):
        is_small = len(capture.paths) == 1 and sum(capture.frame_counts) <= MOST_FRAMES and "-2" not in options(capture)
        form = copying.form_of(capture) if is_small else None
        kinds[(form, *options(capture)) if form else place].append(capture)
    places = {id(capture): place for place, capture in enumerate(captures)}
    batches = [alike[start:start + size] for alike in kinds.values()
               for size in [min(max(-(-len(alike) // system.cores()), MOST_CAPTURES // 4), MOST_CAPTURES)]
               for start in range(0, len(alike), size)]
    return sorted(batches, key=lambda batch: places[id(batch[0])])


def run(tshark: Tshark, captures: list[Capture], options: list[str], share: float) -> list[list[str]] | None:
    """Each one's lines. None if there is anything to tell the user, which only a run of its own pins on a capture."""
    counts = [capture.frame_counts[0] for capture in captures]
    whole = Capture([capture.paths[0] for capture in captures], counts, sizes=[capture.sizes[0] for capture in captures],
                    padded_to=max(counts))
    faults: list[str] = []
    parts: list[list[str]] = [[]]
    for line in tshark.run(whole, [*options, "-M", str(whole.padded_to), f"-zgmm_rau,parts,{','.join(map(str, counts))}"],
                           faults, share):
        if line == NEXT_PART:
            parts.append([])
        else:
            parts[-1].append(line)
    if faults or len(parts) != len(captures) or whole.frames_read != len(captures) * whole.padded_to:
        return None
    for capture, count in zip(captures, counts):
        capture.frames_read = count
    return parts
