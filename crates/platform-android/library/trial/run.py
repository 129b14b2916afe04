"""Serves a picture over HTTPS on loopback, and checks what the trial library makes of it.

The arguments are the command that runs the library, to which its own arguments are added.
"""

import ssl
import struct
import subprocess
import sys
import tempfile
import threading
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


def orange_png(width: int, height: int) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    rows = chunk(b"IDAT", zlib.compress((b"\0" + bytes([250, 120, 10]) * width) * height))
    return b"\x89PNG\r\n\x1a\n" + header + rows + chunk(b"IEND", b"")


class Site(BaseHTTPRequestHandler):
    paths: list[str] = []

    def do_GET(self) -> None:
        Site.paths.append(self.path)
        body = orange_png(200, 100) if self.path == "/picture" else b""
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        pass


def make_certificate(path: Path, *options: str) -> None:
    """Writes the certificate to `path`, and its key beside it."""
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes".split()
    names = ["-subj", f"/CN={path.stem}", "-out", str(path), "-keyout", str(path.with_suffix(".key"))]
    subprocess.run([*command, *names, *options], check=True, capture_output=True)


def serve(folder: Path, root: Path) -> str:
    site = folder / "site.pem"
    issuer = ["-CA", str(root), "-CAkey", str(root.with_suffix(".key"))]
    uses = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    make_certificate(site, *issuer, *uses)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(site, site.with_suffix(".key"))
    server = ThreadingHTTPServer(("127.0.0.1", 0), Site)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"https://127.0.0.1:{server.server_port}"


def expect(arguments: list[str | Path], lines: list[str]) -> None:
    command = [*sys.argv[1:], *arguments]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, env={"PATH": "/usr/bin"})
    if run.returncode != 0 or run.stdout.splitlines() != lines:
        sys.exit(f"Expected {lines}, but it ended with {run.returncode}:\n{run.stdout}{run.stderr}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        root, stranger, cache = folder / "root.pem", folder / "stranger.pem", folder / "cache"
        make_certificate(root)
        make_certificate(stranger)
        site = serve(folder, root)
        orange = "16x8 Some([250, 120, 10, 255])"
        urls = ["panic:now", f"{site}/picture", f"{site}/missing"]
        expect([root, cache, *urls], ["Panicked", f"remote {orange}", "Status"])
        # A second process, which has only the disk cache and does not trust the server.
        expect([stranger, cache, f"{site}/picture", f"{site}/other"], [f"resource-cache {orange}", "Tls"])
        if Site.paths != ["/picture", "/missing"]:
            sys.exit(f"The server was asked for {Site.paths}.")
    print("A caught panic, HTTPS, a refused certificate and the disk cache all work.")


if __name__ == "__main__":
    main()
