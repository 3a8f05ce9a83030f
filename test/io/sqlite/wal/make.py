"""Writes live.sqlite and its log, as they stand while a writer is in the middle of a transaction."""
import os
import shutil
import sqlite3
import tempfile

with tempfile.TemporaryDirectory() as folder:
    path = os.path.join(folder, 'live.sqlite')
    db = sqlite3.connect(path, isolation_level=None)
    db.executescript('''
        PRAGMA page_size = 512; PRAGMA journal_mode = WAL; PRAGMA cache_size = 1;
        CREATE TABLE t (n, padding); INSERT INTO t VALUES (1, NULL);
        PRAGMA wal_checkpoint(TRUNCATE);
        INSERT INTO t VALUES (2, NULL);
        INSERT INTO t VALUES (3, zeroblob(1000));
        BEGIN; INSERT INTO t VALUES (4, zeroblob(9000));
    ''')
    shutil.copy(path, '.')
    shutil.copy(path + '-wal', '.')
    db.close()
