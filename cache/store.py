"""Bytes by key, under a size limit. Losing the store loses nothing, so a fault reads as a miss."""

import logging
import sqlite3
import zlib
from pathlib import Path
from typing import Protocol

import diskcache

from cache.disk import SafeCache

log = logging.getLogger("epiecon")

DISK_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, ValueError)


class Store(Protocol):
    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes, expire: float | None = None) -> bool:
        """Whether it was stored. ``expire`` is in seconds."""
        ...


def sealed(key: str, value: bytes) -> bytes:
    return zlib.crc32(value, zlib.crc32(key.encode())).to_bytes(4) + value


def unsealed(key: str, entry: object) -> bytes | None:
    """The value, unless the entry is damaged or belongs to another key."""
    if isinstance(entry, bytes) and sealed(key, entry[4:]) == entry:
        return entry[4:]
    return None


class DiskStore:
    def __init__(self, folder: Path, size_limit: int) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._cache: SafeCache | None = None

    def get(self, key: str) -> bytes | None:
        try:
            return unsealed(key, self._open().get(key))
        except DISK_FAULTS as fault:
            self._report(fault)
            return None

    def set(self, key: str, value: bytes, expire: float | None = None) -> bool:
        try:
            return self._open().set(key, sealed(key, value), expire=expire)
        except DISK_FAULTS as fault:
            self._report(fault)
            return False

    def _open(self) -> SafeCache:
        if self._cache is None:
            self._cache = SafeCache(self._folder, size_limit=self._size_limit)
        return self._cache

    def _report(self, fault: Exception) -> None:
        log.warning("The store in %s cannot be used: %s", self._folder, fault)
        self._cache = None
