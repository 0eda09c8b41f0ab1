"""The keys of the consoles, and the stops that they cause."""

# The user has stopped the machine from its console. No write-up covers that, and it is no failure of the job.
BY_HAND = frozenset({"program-stop", "manual", "address-stop", "half-cycle", "console"})
START_KEYS = ("program-start", "start", "start-computer", "start-read", "read-start", "end-of-file", "psw-restart")


def key_name(key: str) -> str:
    return key.upper().replace("-", " ")
