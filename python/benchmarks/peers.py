"""Races wcdp against the libraries that its users have, each on one core."""

import argparse
import os
import warnings

import index_races
import lp_races
import mdp_races
import race
from threadpoolctl import threadpool_limits

RACES = mdp_races.RACES | index_races.RACES | lp_races.RACES


def main() -> None:
    """Print a line for each race."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("races", nargs="*", default=[""], help="beginnings of " + ", ".join(RACES))
    parser.add_argument("--rounds", type=int, default=3, help="how many to take the median of")
    arguments = parser.parse_args()
    names = [name for name in RACES if name.startswith(tuple(arguments.races))]
    if not names or arguments.rounds < 1:
        parser.error("give at least one race and one round")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    threadpool_limits(1)
    warnings.filterwarnings("ignore", ".* is not indexable")
    print("| race | wcdp, s | fastest peer | its time, s | ratio | with set-up |")
    print("|---|--:|---|--:|--:|--:|")
    for name in names:
        ours, *peers = race.run(RACES[name](), arguments.rounds)
        best = min(peers, key=lambda peer: peer.solve)
        whole = min(peer.total for peer in peers) / ours.total
        print(
            f"| {name} | {ours.solve:.2g} | {best.name} | {best.solve:.2g} "
            f"| {best.solve / ours.solve:.1f} | {whole:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
