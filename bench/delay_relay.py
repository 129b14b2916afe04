"""A relay on loopback that makes a local server seem far away."""

import queue
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path


def in_background(work: Callable[[], None]) -> None:
    threading.Thread(target=work, daemon=True).start()


class DelayRelay:
    """Delays each byte by half of the round trip, and a new connection by a whole one, as TCP's
    handshake does. It models neither bandwidth nor slow start, and runs until the process ends."""

    def __init__(self, server: Path, round_trip: float) -> None:
        self.server = server
        self.round_trip = round_trip
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self.listener.getsockname()[1]
        self.connections = 0
        in_background(self.accept)

    def accept(self) -> None:
        while True:
            near, _ = self.listener.accept()
            near.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            far = socket.socket(socket.AF_UNIX)
            far.connect(str(self.server))
            self.connections += 1
            opens_at = time.monotonic() + self.round_trip
            self.carry(near, far, opens_at)
            self.carry(far, near, opens_at)

    def carry(self, source: socket.socket, sink: socket.socket, opens_at: float) -> None:
        in_flight: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()

        def receive() -> None:
            with suppress(OSError):
                while piece := source.recv(1 << 18):
                    in_flight.put((max(time.monotonic(), opens_at) + self.round_trip / 2, piece))
            in_flight.put((0, b""))

        def deliver() -> None:
            with suppress(OSError):
                for due, piece in iter(in_flight.get, (0, b"")):
                    time.sleep(max(0, due - time.monotonic()))
                    sink.sendall(piece)
                sink.shutdown(socket.SHUT_WR)

        in_background(receive)
        in_background(deliver)
