"""Races wcdp against the libraries that its users have, each on one core."""

import argparse
import warnings

import index_races
import lp_races
import mdp_races
import race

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
    race.keep_to_one_core()
    warnings.filterwarnings("ignore", ".* is not indexable")
    print("| race | wcdp, s | fastest peer | its time, s | ratio | without set-up |")
    print("|---|--:|---|--:|--:|--:|")
    for name in names:
        ours, *peers = race.run(RACES[name](), arguments.rounds)
        best = min(peers, key=lambda peer: peer.total)
        bare = min(peer.solve for peer in peers) / ours.solve
        print(
            f"| {name} | {ours.total:.2g} | {best.name} | {best.total:.2g} "
            f"| {best.total / ours.total:.1f} | {bare:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
