"""A running service follows its database file, whatever is put in its place."""

import gzip
import os
import shutil
import sys

import pytest

from dutypoint import StorageError, open_catalogue
from scripts.record_release import RELEASED
from tests.support.pumps import S, pump_p, store

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be replaced")
each_way = pytest.mark.parametrize("put", [os.replace, shutil.copyfile], ids=["mv", "cp"])


def offered(client):
    answer = client.post("/api/v1/pumps/select", json={**S, "catalogue": "mine"})
    assert answer.status_code == 200, answer.text
    return sorted(item["model"] for item in answer.json()["candidates"])


@pytest.fixture
def backup(db_path, tmp_path):
    """The same revision numbers and row ids as the database, with another pump in them."""
    other = shutil.copy(db_path, tmp_path / "backup.db")
    for path, model in ((db_path, "Before"), (other, "Backup")):
        with open_catalogue(path) as db:
            store(db, pump_p(model=model))
    return other


@each_way
def test_answers_and_imports_go_to_the_new_file(backup, client, db_path, put):
    assert offered(client) == offered(client) == ["Before"]
    put(backup, db_path)
    assert offered(client) == ["Backup"]
    cells = b"model,flow [m3/h],head [m]\nAdded,0,40\nAdded,80,28\nAdded,120,12"
    form = {"name": "mine", "add": "true"}
    sent = client.post("/api/v1/catalogues/import", data=form, files={"files": ("a.csv", cells)})
    assert sent.status_code == 200, sent.text
    with open_catalogue(db_path) as db:
        assert [item.model for item in db.list_pumps(catalogue="mine").pumps] == ["Backup", "Added"]


@each_way
def test_a_backup_of_an_earlier_release_is_migrated(client, db_path, tmp_path, put):
    old = tmp_path / "old.db"
    old.write_bytes(gzip.decompress((RELEASED / "1.0.0" / "catalogue.db.gz").read_bytes()))
    assert client.get("/healthz").status_code == 200
    put(old, db_path)
    assert "P" in offered(client)


@pytest.mark.parametrize("share", [None, 0, 0.5])
def test_a_missing_or_half_copied_file_gives_503_and_is_left_alone(backup, client, db_path, share):
    assert offered(client) == ["Before"]
    part = None if share is None else backup.read_bytes()[: int(backup.stat().st_size * share)]
    db_path.unlink() if part is None else db_path.write_bytes(part)
    assert client.get("/healthz").status_code == 503
    assert (db_path.read_bytes() if db_path.exists() else None) == part
    shutil.copyfile(backup, db_path)
    assert offered(client) == ["Backup"]


def test_an_answer_never_spans_a_replacement(db, db_path, bundled_path):
    store(db, pump_p())
    search = db._store.pumps()
    shutil.copyfile(bundled_path, db_path)
    with pytest.raises(StorageError, match="replaced"):
        search.find("P")


@pytest.mark.parametrize("given", ["name:8443", "NAME", "https://name:8443/", "name."])
def test_an_allowed_host_matches_however_it_is_written(new_client, given):
    client = new_client(allowed_hosts=(given,))
    assert client.get("/healthz", headers={"Host": "name:8443"}).status_code == 200
    assert client.get("/healthz", headers={"Host": "other:8443"}).status_code == 400
