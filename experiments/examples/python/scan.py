#!/usr/bin/env python3
"""A forward-scan plane sweep, as a contender for compare. docs/protocol.md describes the messages."""

import json
import sys
import time
from array import array


def match(subscriptions, updates):
    """Returns subscription, update, subscription, update, ... An extent is (low, high) for each dimension in turn."""
    pairs = array("I")
    # Each is (low, high, number, extent), in the order of the first dimension's low bounds.
    sets = [sorted((e[0], e[1], i, e) for i, e in enumerate(extents)) for extents in (subscriptions, updates)]
    at = [0, 0]
    while at[0] < len(sets[0]) and at[1] < len(sets[1]):
        # The extent that starts first meets those of the other set that start before it ends.
        first = 0 if sets[0][at[0]][0] <= sets[1][at[1]][0] else 1
        _, high, i, a = sets[first][at[first]]
        others, k = sets[1 - first], at[1 - first]
        while k < len(others) and others[k][0] < high:
            _, _, j, b = others[k]
            if all(a[d] < b[d + 1] and b[d] < a[d + 1] for d in range(0, len(a), 2)):
                pairs.extend((j, i) if first else (i, j))
            k += 1
        at[first] += 1
    return pairs


def reply(message, pairs=b""):
    sys.stdout.buffer.write(json.dumps(message).encode() + b"\n")
    sys.stdout.buffer.write(pairs)
    sys.stdout.buffer.flush()


def read_extents(count, dims):
    bounds = array("d")
    bounds.fromfile(sys.stdin.buffer, 2 * dims * count)
    return [tuple(bounds[k : k + 2 * dims]) for k in range(0, len(bounds), 2 * dims)]


def main():
    version, result, *numbers = sys.stdin.buffer.readline().decode().split()
    if version != "ddm-1":
        return reply({"cannot": "I speak ddm-1"})
    threads, dims, n, m = map(int, numbers)
    if result != "list" or threads != 1:
        return reply({"cannot": "I give a list, on one thread"})
    subscriptions, updates = read_extents(n, dims), read_extents(m, dims)
    reply({})

    for _request in sys.stdin.buffer:
        start = time.perf_counter()
        pairs = match(subscriptions, updates)
        seconds = time.perf_counter() - start
        reply({"seconds": seconds, "pairs": len(pairs) // 2}, pairs)


if __name__ == "__main__":
    main()
