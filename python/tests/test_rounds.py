import pickle

import pytest
from support import bandits, run_python

import wcdp


@pytest.fixture(scope="module")
def result():
    return bandits(20).solve(effort=0.02, target_gap_percent=0)


def test_the_last_round_has_the_bracket(result):
    first, last = result.rounds[0], result.rounds[-1]
    assert isinstance(last, wcdp.Round)
    assert (last.policy, last.bound) == (result.best_policy, result.best_bound)
    assert last.gap_high == pytest.approx(result.gap.interval[1])
    assert last.gap_high < first.gap_high
    assert 0 < first.work < last.work
    assert result.stop in ("gap_stalled", "effort_spent")


def test_the_answer_comes_first(result):
    lines = repr(result).splitlines()
    assert lines[0].startswith(f"The best policy here, {result.best_policy},")
    assert lines[3].startswith(f"Stopped after {len(result.rounds)} rounds")
    assert "Skipped exact" not in repr(result)
    assert "Skipped exact" in repr(bandits(20).solve(target_gap_percent=50, verbose=True))


def test_plots_of_rounds(result):
    bound, _ = result.plot_rounds().lines
    assert bound.get_ydata()[-1] == result.rounds[-1].bound_value
    with pytest.raises(ValueError, match="no round gave a bracket"):
        bandits(20).solve(["lagrangian"]).plot_rounds()


def test_a_pickled_result_finds_the_same_policies_again(result):
    again = pickle.loads(pickle.dumps(result))
    assert again.policy_of("fitted_policy").estimate.value == pytest.approx(
        result["fitted_policy"].value
    )


def test_ctrl_c_leaves_the_result_so_far():
    done = run_python("""
import os, signal, threading, wcdp
signal.signal(signal.SIGINT, signal.default_int_handler)
problem = wcdp.generate("hard_problem", family="maintenance", projects=20)
threading.Timer(3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    problem.solve(effort=1000, target_gap_percent=0)
except KeyboardInterrupt as interrupt:
    result = interrupt.result
    print(result.stop, result.gap.interval[1] > 0, len(result.policy([0] * 20)))
""")
    assert done.stdout == "interrupted True 20\n"
