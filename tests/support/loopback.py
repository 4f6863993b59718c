"""What every server of the tests needs: a free port, waiting, and its settings as TOML."""

import json
import os
import random
import socket
import time
from contextlib import suppress
from itertools import cycle, islice

HOST = "127.0.0.1"


# Below the range from which the system gives out ports, and apart for each worker: between our probe and the server's
# start nobody else must take the port.
_FIRST_PORT = 10_000 + 1_000 * (int(os.environ.get("PYTEST_XDIST_WORKER", "gw19")[2:]) % 20)
_PORTS = cycle(random.sample(range(_FIRST_PORT, _FIRST_PORT + 1_000), 1_000))


def free_port():
    for port in islice(_PORTS, 1_000):
        with socket.socket() as probe, suppress(OSError):
            probe.bind((HOST, port))
            return port
    raise OSError("no port is free")


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def wait_until(condition, seconds=30):
    """Returns the condition's first true value."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)
    return value


def toml_table(header, values):
    """Keys whose value is None are left out."""
    return "".join(
        [f"{header}\n", *(f"{key} = {_toml(value)}\n" for key, value in values.items() if value is not None)]
    )


def _toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
