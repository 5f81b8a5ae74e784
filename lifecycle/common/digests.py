import hashlib


def digest_of(text: str) -> str:
    """For random secrets and for keys, where a fast hash is enough. Never for a password."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
