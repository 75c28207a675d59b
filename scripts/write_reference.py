"""Writes docs/reference/, an index and one page an algorithm, from the algorithms' own definitions.

Run it with .venv/bin/python after changing a parameter, a field or a help text.
"""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
KINDS = {
    "source": "layer",
    "sink": "layer",
    "fileDestination": "file",
    "boolean": "true or false",
    "string": "text",
}


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    lines = [header, ["---"] * len(header), *rows]
    return ["| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines] + [""]


def code(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def parameter_row(parameter: Any) -> list[str]:
    kind = (
        code(parameter.options())
        if parameter.type() == "enum"
        else KINDS.get(parameter.type(), parameter.type())
    )
    default = parameter.defaultValue()
    default = "" if default is None else f"`{default:g}`" if isinstance(default, float) else f"`{default}`"
    required = not parameter.flags() & parameter.Flag.FlagOptional
    meaning = f"{parameter.description()}. {parameter.help()}".strip()
    return [code([parameter.name()]), kind, "required" if required else default, meaning]


def field_row(field: Any, with_aliases: bool) -> list[str]:
    units = " or ".join(dict.fromkeys(unit for unit in (field.quantity.us, field.quantity.si) if unit))
    meaning = " ".join(
        filter(None, [f"{field.label}.", field.words and f"One of {code(field.words)}.", field.note])
    )
    return [code([field.name]), units, meaning, *([code(field.aliases)] if with_aliases else [])]


def page(algorithm: Any) -> str:
    lines = [f"# {algorithm.displayName()}", "", f"`gradeline:{algorithm.name()}`", ""]
    for paragraph in algorithm.paragraphs():
        lines += [paragraph, ""]
    lines += ["## Parameters", ""]
    lines += table(
        ["Name", "Takes", "Default", "Meaning"], map(parameter_row, algorithm.parameterDefinitions())
    )
    if algorithm.name() == "study":  # its fields are those of its steps
        return "\n".join(lines)
    for name, fields in algorithm.form.reads.items():
        if fields:
            lines += [f"## Fields read from {name}", ""]
            lines += table(
                ["Field", "Units", "Meaning", "Also matched"], (field_row(f, True) for f in fields)
            )
    for name, groups in algorithm.form.writes.items():
        fields = list(dict.fromkeys(field for results in groups for field in results.fields))
        if fields and name != "FINDINGS":
            lines += [f"## Fields written to {name}", ""]
            lines += table(["Field", "Units", "Meaning"], (field_row(f, False) for f in fields))
    return "\n".join(lines)


def index(algorithms: Sequence[Any]) -> str:
    lines = [
        "# Reference",
        "",
        "Each algorithm's page has its parameters, and the fields that it reads and writes.",
        "",
    ]
    rows = (
        [a.group(), f"[`{a.name()}`]({a.name()}.md)", a.paragraphs()[0]]
        for a in sorted(algorithms, key=lambda a: (a.group(), a.name()))
    )
    lines += table(["Group", "Algorithm", "Does"], rows)
    lines += ["## Fields written to FINDINGS", "", "Every algorithm has this output.", ""]
    fields = algorithms[0].form.writes["FINDINGS"][0].fields
    return "\n".join(lines + table(["Field", "Meaning"], (field_row(f, False)[::2] for f in fields)))


def pages() -> dict[Path, str]:
    """Every page, by path. QGIS must be running, with the plugin loaded."""
    from qgis.core import QgsApplication

    algorithms = QgsApplication.processingRegistry().providerById("gradeline").algorithms()
    texts = {"README": index(algorithms)} | {a.name(): page(a) for a in algorithms}
    return {ROOT / "docs" / "reference" / f"{name}.md": text for name, text in texts.items()}


def main() -> None:
    from qgis.core import QgsApplication

    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    app = QgsApplication([], False)
    app.initQgis()
    sys.path.insert(0, str(ROOT.parent))
    plugin = importlib.import_module(ROOT.name).classFactory(None)
    plugin.initProcessing()
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    plugin.unload()


if __name__ == "__main__":
    main()
