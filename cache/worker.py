"""A worker: one Celery worker for each lane, and a heartbeat that offers their places."""

import logging
import multiprocessing
import secrets
import signal
from multiprocessing.connection import wait

from celery import platforms, signals

from cache import batches
from cache.cluster import SILENCE_SECONDS, Cluster
from cache.limited import Lane

log = logging.getLogger("epiecon")

_QUEUES = {Lane.QUICK: [Lane.QUICK], Lane.LONG: [Lane.LONG, batches.QUEUE]}


def work(cluster: Cluster, jobs: int) -> bool:
    """Runs until it is told to stop, which gives True, or until one of its lanes fails."""
    name = secrets.token_hex(4)
    places = [f"{name}-{number}" for number in range(jobs)]
    fork = multiprocessing.get_context("fork")
    lanes = [fork.Process(target=_consume, args=(cluster, lane, name, jobs)) for lane in Lane]
    for process in lanes:
        process.start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    log.info("Worker %s takes %d quick and %d long jobs at once.", name, jobs, jobs)
    try:
        while True:
            for lane in Lane:
                cluster.announce(lane, places)
            if wait([process.sentinel for process in lanes], SILENCE_SECONDS / 5):
                log.error("Part of worker %s has stopped, so the rest stops too.", name)
                return False
    except KeyboardInterrupt:
        return True
    finally:
        for lane, process in zip(Lane, lanes, strict=True):
            cluster.withdraw(lane, places)
            # Celery then finishes the jobs that it has begun.
            process.terminate()
        for process in lanes:
            process.join()


def _consume(cluster: Cluster, lane: Lane, name: str, jobs: int) -> None:
    platforms.set_pdeathsig("SIGKILL")
    # A listener makes Celery leave the log as it is.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    cluster.celery.Worker(
        hostname=f"{lane}@{name}",
        queues=[cluster.name(queue) for queue in _QUEUES[lane]],
        concurrency=jobs,
        pool="prefork",
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    ).start()
