"""The commands at a glance. Loading typer to list them would take longer than `--help` may."""

SUMMARY = "The English name of a Chinese organization: found with evidence, or built and marked as such."

# Each command's module in this package, and what it does.
COMMANDS = {
    "lookup": ("lookup", "Give the English name of each NAME."),
    "mine": ("mine", "Answer a file of names, and keep the answers in your dictionary."),
    "serve": ("serve", "Look names up and review them in your browser."),
    "dict": ("dictionary", "Keep your own names, and review and export the mined ones."),
    "index": ("search", "Make your own pages searchable."),
    "backends": ("search", "List the search backends, and what each one lacks."),
    "cache": ("search", "Look at or empty the cache of search results."),
    "translate": ("text", "Translate a text with its names protected, or list them."),
    "pairs": ("text", "Find the pairs of names in parallel text."),
    "score": ("text", "Score translations by how their names fare."),
    "eval": ("models", "Score look-ups against accepted names."),
    "train": ("models", "Make a model from name pairs."),
    "train-taggers": ("text", "Train the person, place and organization taggers."),
}


def overview() -> str:
    lines = [f"  {name:15}{text}" for name, (_, text) in COMMANDS.items()]
    closing = "`webon COMMAND --help` describes a command, and `webon --version` gives the version."
    return "\n".join(["Usage: webon COMMAND [ARGS]...", "", SUMMARY, "", "Commands:", *lines, "", closing])
