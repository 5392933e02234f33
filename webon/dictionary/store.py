"""What a look-up asks of the dictionary: the user's own word on a name."""

from webon.dictionary.database import Database, as_json
from webon.names.english import exact_key, match_key
from webon.names.normalize import name_key
from webon.names.tables import mapping


class Dictionary(Database):
    """The entries that the user added, imported or approved, and the English names they rejected."""

    def is_silent(self) -> bool:
        """Whether the user has no entry and has rejected nothing, so that no more need be asked."""
        return not self.select_one("SELECT 1 FROM own UNION ALL SELECT 1 FROM rejected LIMIT 1")

    def own_name(self, name: str) -> str | None:
        row = self.select_one("SELECT en FROM own WHERE key = ?", [name_key(name)])
        return row["en"] if row else None

    def own_chinese(self, english: str) -> str | None:
        """The Chinese of an own entry. One with the same legal form, then the fullest, is preferred."""
        rows = self.select(
            "SELECT zh, en FROM own WHERE en_key = ? ORDER BY length(key) DESC, key", [match_key(english)]
        )
        best = max(rows, key=lambda row: exact_key(row["en"]) == exact_key(english), default=None)
        return best["zh"] if best else None

    def rejected(self, name: str) -> set[str]:
        """The `match_key` of each English name rejected for this name."""
        return {row[0] for row in self.select("SELECT en_key FROM rejected WHERE key = ?", [name_key(name)])}

    def known_parts(self, name: str) -> dict[str, str]:
        """Own entries that occur in the name, or open it but for their legal form, by `name_key`."""
        if self.is_silent():
            return {}
        key = name_key(name)
        parts = [key[start:end] for end in range(len(key) + 1) for start in range(end)]
        parts += [key[:end] + form for end in range(2, len(key) + 1) for form in mapping("legal_forms")]
        rows = self.select(
            "SELECT own.key, en FROM json_each(?) JOIN own ON own.key = value", [as_json(parts)]
        )
        return {row["key"]: row["en"] for row in rows}
