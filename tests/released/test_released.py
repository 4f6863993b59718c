"""A backup from each released format opens whole, and gives the results that it gave then.

When a release adds a migration, add `N.zip` from `logrobot demo` and `logrobot backup`, with its tables in `N.json`.
"""

import json
from pathlib import Path

import pytest

from bot.desk.deciding import judge_again
from bot.desk.originals import original
from bot.robot import Robot
from bot.running.backup import restore
from bot.stages import dossier as dossiers
from bot.stages.viewing import contest_views
from tests.support.home import utc


def tables(robot):
    return {
        f"{view.contest.name} {stage.stage.day}": {
            "state": stage.state,
            "reports": [f"{row.call} {row.status}" for row in stage.receipts],
            "decisions": len(stage.decisions),
            "entries": [f"{e.call} {e.status} {e.place} {e.score} {len(e.lines)}" for e in stage.load_detail().entries],
        }
        for view in contest_views(robot)
        for stage in view.stages
        if stage.results
    }


@pytest.mark.parametrize("backup", sorted(Path(__file__).parent.glob("*.zip")), ids=lambda path: path.name)
def test_a_released_backup_opens_and_judges_the_same(backup, tmp_path):
    restore(backup, tmp_path)
    robot = Robot(tmp_path, lambda: utc("2022-07-26 00:00"))
    expected = json.loads(backup.with_suffix(".json").read_text(encoding="utf-8"))
    assert tables(robot) == expected

    assert all(original(robot, number).texts for number in robot.store.column("SELECT id FROM messages"))
    for stage_id in robot.store.column("SELECT id FROM stages WHERE state = 'final'"):
        assert judge_again(robot, dossiers.by_id(robot, stage_id)) == []
    assert tables(robot) == expected
