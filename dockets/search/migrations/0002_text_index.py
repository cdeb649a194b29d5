"""Each database's own full-text index over a passage's terms.

SQLite drops a table's triggers when a migration rebuilds the table. A later migration that alters
Passage must make them again.
"""

from typing import Any

from django.db import migrations

_REMOVE = (
    "INSERT INTO search_words (search_words, rowid, terms) VALUES ('delete', old.id, old.terms);"
)
_ADD = "INSERT INTO search_words (rowid, terms) VALUES (new.id, new.terms);"
STATEMENTS = {
    "sqlite": [
        "CREATE VIRTUAL TABLE search_words USING fts5(terms, content=search_passage, content_rowid=id, tokenize=ascii, columnsize=0)",
        f"CREATE TRIGGER search_added AFTER INSERT ON search_passage BEGIN {_ADD} END",
        f"CREATE TRIGGER search_removed AFTER DELETE ON search_passage BEGIN {_REMOVE} END",
        f"CREATE TRIGGER search_changed AFTER UPDATE ON search_passage BEGIN {_REMOVE} {_ADD} END",
    ],
    "postgresql": [
        "ALTER TABLE search_passage ADD COLUMN vector tsvector GENERATED ALWAYS AS (to_tsvector('simple', terms)) STORED",
        "CREATE INDEX search_words ON search_passage USING gin (vector)",
    ],
}


def build(apps: Any, schema_editor: Any) -> None:
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]
    operations = [migrations.RunPython(build)]
