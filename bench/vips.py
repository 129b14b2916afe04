"""libvips for the benchmark: `pip install "pyvips[binary]"`.

Each line of input is a command, with tabs between its words. The answer is a line with the
processor time that it took, in seconds.
"""

import sys
import time
from collections.abc import Callable

import pyvips  # type: ignore[import-untyped]


def thumbnail(path: str, side: str) -> None:
    pyvips.Image.thumbnail(path, int(side), size="down").write_to_memory()


def convert(path: str, target: str, width: str = "", height: str = "") -> None:
    """Saves without metadata. A larger size is filled with mirror images, to keep the detail."""
    picture = pyvips.Image.new_from_file(path)
    if width:
        picture = picture.embed(0, 0, int(width), int(height), extend="mirror")
    picture.write_to_file(target, keep="none")


def scale(path: str, target: str, width: str) -> None:
    picture = pyvips.Image.thumbnail(path, int(width), height=1_000_000, export_profile="srgb")
    picture.write_to_file(target, keep="none")


COMMANDS: dict[str, Callable[..., None]] = {
    "thumbnail": thumbnail,
    "convert": convert,
    "scale": scale,
}


def main() -> None:
    pyvips.cache_set_max(0)
    pyvips.concurrency_set(1)
    for line in sys.stdin:
        name, *words = line.rstrip("\n").split("\t")
        start = time.process_time()
        COMMANDS[name](*words)
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
