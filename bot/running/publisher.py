"""Publishes in a process of its own, for a robot that is left running.

Building a site takes memory that Python would never give back, and time in which receipts would have to wait.
"""

import pickle
import signal
import subprocess
import sys
import threading

from bot.robot import Robot
from bot.running import publishing
from bot.running.logs import start_logging

_MODULE = "bot.running.publisher"


def publish_apart(robot: Robot, stopping: threading.Event) -> None:
    """The child gets this robot's settings and time, not those of the file and the clock. It is safe to kill."""
    if publishing.is_current(robot):
        return
    command = [sys.executable, "-P", "-X", "utf8", "-m", _MODULE]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as child:
        assert child.stdin is not None
        with child.stdin:
            pickle.dump((robot.home, robot.settings, robot.now), child.stdin)
        while child.poll() is None:
            if stopping.wait(0.05):
                child.kill()
                return
    if child.returncode and not stopping.wait(1):  # a signal to stop may have reached the child first
        raise ChildProcessError(f"{_MODULE}: exit status {child.returncode}")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C is the parent's to report
    start_logging()
    home, settings, now = pickle.load(sys.stdin.buffer)
    publishing.publish(Robot(home, lambda: now, settings))
