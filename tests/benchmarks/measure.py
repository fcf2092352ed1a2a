"""Timing and reporting shared by the benchmarks. Run one as `python -m tests.benchmarks.NAME`."""

import statistics
import time


def median_seconds(work, runs=9):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what, ours, peer=None, peer_name="", goal="", unit="ms"):
    """One row of a Markdown table. Times are given in seconds and shown in `unit`."""
    scale = 1000 if unit == "ms" else 1

    def shown(value):
        value *= scale
        return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"

    beside = f"{peer_name} {shown(peer)} | {ours / peer:.3g}×" if peer else " | "
    print(f"| {what} | {shown(ours)} | {beside} | {goal} |", flush=True)
