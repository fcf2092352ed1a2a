import multiprocessing
import os
from pathlib import Path

import pytest

from midicsv_gui.batch.job import Job, Status, summary
from midicsv_gui.batch.runner import run_jobs
from midicsv_gui.progress import Cancelled
from tests.support.batch_work import act


def verdicts_of(*names):
    finished = dict(run_jobs(act, [Job(Path(name)) for name in names], workers=2))
    return [finished[index] for index in range(len(names))]


def test_jobs_are_shared_among_processes_without_qt():
    answers = {verdict.data for verdict in verdicts_of(*["work"] * 8)}
    assert len(answers) == 2
    assert all(pid != os.getpid() and not has_qt for pid, has_qt in answers)


def test_no_file_stops_the_others_even_by_killing_its_worker():
    verdicts = verdicts_of("die", "refuse", "work", "raise", "work", "work", "work")
    assert summary(verdicts) == "7 files: 4 done, 3 failed."
    failed = [index for index, verdict in enumerate(verdicts) if verdict.status is Status.FAILED]
    assert failed == [0, 1, 3]
    assert verdicts[1].lines == ("Not a song.",)


def test_stopping_in_mid_save_leaves_no_worker_and_no_file(tmp_path):
    def cancel_once_saving(_done):
        if os.listdir(tmp_path):
            raise Cancelled

    others = set(multiprocessing.active_children())
    with pytest.raises(Cancelled):
        list(run_jobs(act, [Job(Path("hang"), tmp_path / "a.mid")], 2, cancel_once_saving))
    assert os.listdir(tmp_path) == []
    assert set(multiprocessing.active_children()) <= others
