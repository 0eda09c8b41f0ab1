"""The SHA-256 checksums by which a manifest or a batch tells that a file has changed."""

import hashlib


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def has_checksum(data: bytes, sha256: str) -> bool:
    """Say whether a file has a checksum, as it is or with other line ends, such as version control may give it."""
    plain = data.replace(b"\r\n", b"\n")
    return any(checksum(form) == sha256 for form in (data, plain, plain.replace(b"\n", b"\r\n")))
