"""The package beside threads, signals and other processes. What could hang or crash runs in an interpreter of its own."""

import os
import pickle
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

import cellmatch

# No limit ends a solve of the large network, so a test that waited for one would time out.
PRELUDE = """
import math, multiprocessing, os, signal, sys, threading, time
import numpy as np
import cellmatch
small = cellmatch.generate(drops=50)
large = cellmatch.generate(users=600, cells=300, radius_m=85, power_dbm=30, threshold_db=6, macros=0)
"""

on_unix = pytest.mark.skipif(sys.platform == "win32", reason="It needs fork or signals.")


def run(script: str, **environment: str) -> str:
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=100, env={**os.environ, **environment}, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_threads_get_their_own_answers() -> None:
    networks = cellmatch.generate(drops=400)
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda gains: cellmatch.solve(gains, paper=True).serving_cell.tolist(), networks.gains))
    assert answers == cellmatch.solve(networks).serving_cell.tolist()


def test_results_survive_pickling() -> None:
    result = cellmatch.solve(cellmatch.generate(drops=2))
    assert repr(pickle.loads(pickle.dumps(result))[1]) == repr(result[1])


def test_python_runs_while_a_thread_solves_and_exits_without_it() -> None:
    assert run("""
        solver = threading.Thread(target=lambda: cellmatch.solve(large, time_limit=math.inf), daemon=True)
        solver.start()
        time.sleep(0.3)
        print(solver.is_alive())
    """) == "True"


@on_unix
def test_ctrl_c_stops_every_kind_of_call_and_its_threads() -> None:
    assert run("""
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job inherits it as ignored.
        dense = large.gains[:300, :150]
        keywords = dict(unit="linear", power_dbm=30, noise_dbm=0, threshold_db=-3, time_limit=math.inf)
        for call in (lambda: cellmatch.solve(dense, **keywords), lambda: cellmatch.solve([dense] * 50, **keywords),
                     lambda: cellmatch.solve([dense * 0, dense], **keywords), lambda: cellmatch.solve(dense, algorithm="search", **keywords),
                     lambda: cellmatch.frame(large, time_limit=math.inf), lambda: cellmatch.verify(dense, [-1] * 300, compare=True, **keywords),
                     lambda: cellmatch.plan(large, channels=3, time_limit=math.inf), lambda: cellmatch.schedule(small[0], slots=10**9),
                     lambda: cellmatch.study(drops=10**12), lambda: cellmatch.study(algorithms=[lambda network: [-1] * 11], drops=10**12)):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                call()
            except KeyboardInterrupt:
                for thread in set(threading.enumerate()) - {threading.current_thread()}:
                    thread.join()
                print("heard")
    """).split() == ["heard"] * 10


@on_unix
def test_a_handler_that_returns_runs_during_a_solve_and_leaves_its_answer_alone() -> None:
    assert run("""
        network = cellmatch.generate(users=160, cells=80, radius_m=45, power_dbm=30, threshold_db=-3, macros=0)
        expected = cellmatch.solve(small[0]).objective
        inner = []

        def handle(*_):
            inner.append(cellmatch.solve(small[0]).objective)
            signal.setitimer(signal.ITIMER_REAL, 0.01)

        signal.signal(signal.SIGALRM, handle)
        for work in (100_000 * 2**doubling for doubling in range(9)):
            inner.clear()
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            heard = cellmatch.solve(network, algorithm="search", work_limit=work)
            if len(inner) > 3:
                break
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        quiet = cellmatch.solve(network, algorithm="search", work_limit=work)
        print(len(inner) > 3, set(inner) == {expected}, heard.serving_cell.tolist() == quiet.serving_cell.tolist())
    """) == "True True True"


@on_unix
def test_a_handler_that_raises_ends_a_solve_with_its_own_exception() -> None:
    assert run("""
        def give_up(*_):
            raise TimeoutError("late")

        signal.signal(signal.SIGALRM, give_up)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            cellmatch.solve(large.gains[:300, :150], unit="linear", power_dbm=30, noise_dbm=0, threshold_db=-3, time_limit=math.inf)
        except TimeoutError as error:
            print(error, cellmatch.solve(small[0]).status)
    """) == "late optimal"


@on_unix
def test_forked_children_solve_on_all_cores_while_the_parent_does() -> None:
    assert run("""
        def work(depth):
            answer = cellmatch.solve(large, work_limit=100_000).objective, cellmatch.frame(small[:4]).objective.tolist()
            if depth > 0:
                child = os.fork()
                if child == 0:
                    os._exit(work(depth - 1) != answer)
                assert os.waitpid(child, 0)[1] == 0
            return answer

        def churn():
            while True:
                cellmatch.solve(small)

        expected = work(0)
        threading.Thread(target=churn, daemon=True).start()
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            print(pool.map(work, [0, 1, 0, 0], chunksize=1) == [expected] * 4)
    """) == "True"


@pytest.mark.skipif(sys.platform != "linux", reason="The limit is read from /proc.")
def test_a_limit_on_addresses_gives_an_answer_or_a_memory_error() -> None:
    assert run("""
        import resource
        for room in (2 << 30, 100 << 20):
            if os.fork() == 0:
                used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
                resource.setrlimit(resource.RLIMIT_AS, (used + room, used + room))
                try:
                    print(len(cellmatch.solve(small, threads=2)), flush=True)
                except MemoryError:
                    print("refused", flush=True)
                os._exit(0)
            os.wait()
    """).split() == ["50", "refused"]


def test_spawned_children_solve() -> None:
    assert run("""
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print([result.objective for result in pool.map(cellmatch.solve, list(small))] == cellmatch.solve(small).objective.tolist())
    """) == "True"


@on_unix
def test_memory_is_flat_over_answers_and_refusals() -> None:
    grown_megabytes = run("""
        import resource
        def peak_after(calls):
            for call in range(calls):
                try:
                    cellmatch.solve(small.gains[call % 50], paper=True, channels=1 if call % 50 else 0)
                except ValueError:
                    pass
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        settled = peak_after(20_000)
        print(peak_after(100_000) - settled)
    """)
    assert float(grown_megabytes) < 4


def test_the_plain_build_gives_the_same_answers() -> None:
    script = """
        solved = cellmatch.solve(large, work_limit=50_000)
        print(cellmatch._library.path(), solved.serving_cell.tolist(), solved.bound, cellmatch.solve(small, power_control=True).serving_cell.tolist())
    """
    plain, usual = run(script, CELLMATCH_PLAIN="1").split(" [", 1), run(script).split(" [", 1)
    assert os.path.basename(plain[0]).startswith("plain.")
    assert plain[1] == usual[1]


def test_a_frame_names_the_built_in_solver_where_highs_does_not_load() -> None:
    script = """
        cellmatch._commands.FOLDER += os.environ["ELSEWHERE"]
        planned = cellmatch.frame(small[:5], goal="max-min", work_limit=20_000)
        print("highs" in planned.linear_solver, bool(cellmatch.verify(small[:5], planned)))
    """
    assert (run(script, ELSEWHERE=""), run(script, ELSEWHERE="/absent")) == ("True True", "False True")


def test_only_numpy_is_imported() -> None:
    assert run("print([name for name in ('scipy', 'matplotlib') if name in sys.modules])") == "[]"
