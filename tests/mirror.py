"""A stand-in for the publishers of the public data, on loopback."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        fault = self.server.faults.get(self.path.rpartition("/")[2])
        return fault(self) if fault else super().do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def mirror_of(folder):
    """Its ``asked`` lists the requests, and ``faults`` maps a file's name to another answer."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.asked, server.faults = [], {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
