"""The two pipes to a child. Neither a write nor a read may wait for ever."""

import contextlib
import os
import queue
import select
import threading

_CHUNK = 1 << 16


class Pipes:
    """What does not fit in the pipe goes out while `read` waits."""

    def __init__(self, to_child: int, from_child: int) -> None:
        self._to_child, self._from_child = to_child, from_child
        self._unsent = memoryview(b"")
        os.set_blocking(to_child, False)

    def write(self, data: bytes) -> None:
        self._unsent = memoryview(bytes(self._unsent) + data)
        self._send()

    def read(self, seconds: float) -> bytes | None:
        """None if nothing came in that time, and no bytes at the end."""
        while True:
            waiting = select.poll()
            waiting.register(self._from_child, select.POLLIN)
            if self._unsent:
                waiting.register(self._to_child, select.POLLOUT)
            ready = dict(waiting.poll(seconds * 1000))
            if self._to_child in ready:
                self._send()
            if self._from_child in ready:
                return os.read(self._from_child, _CHUNK)
            if not ready:
                return None

    def _send(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._to_child, self._unsent) :]
        except BlockingIOError:
            return
        except OSError:
            # The child is gone, as the reading side finds out.
            self._unsent = memoryview(b"")

    def close(self) -> None:
        os.close(self._to_child)
        os.close(self._from_child)


class ThreadedPipes:
    """For Windows, which cannot wait on a pipe with a timeout."""

    def __init__(self, to_child: int, from_child: int) -> None:
        self._requests: queue.Queue[bytes] = queue.Queue()
        self._chunks: queue.Queue[bytes] = queue.Queue(maxsize=256)
        self._closed = False
        threading.Thread(target=self._speak, args=(to_child,), daemon=True).start()
        threading.Thread(target=self._listen, args=(from_child,), daemon=True).start()

    def write(self, data: bytes) -> None:
        self._requests.put(data)

    def _speak(self, descriptor: int) -> None:
        with contextlib.suppress(OSError), open(descriptor, "wb") as pipe:
            while data := self._requests.get():
                pipe.write(data)
                pipe.flush()

    def _listen(self, descriptor: int) -> None:
        with open(descriptor, "rb", buffering=0) as pipe:
            while (chunk := pipe.read(_CHUNK)) and not self._closed:
                self._chunks.put(chunk)
        self._chunks.put(b"")

    def read(self, seconds: float) -> bytes | None:
        try:
            chunk = self._chunks.get(timeout=seconds)
        except queue.Empty:
            return None
        if not chunk:
            self._chunks.put(b"")
        return chunk

    def close(self) -> None:
        self._closed = True
        self._requests.put(b"")
        with contextlib.suppress(queue.Empty):
            while True:
                self._chunks.get_nowait()
