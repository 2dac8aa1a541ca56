"""An MkDocs hook that fills the reference pages from the sources, so that nothing is written twice.

<!-- schema: NAME --> becomes the keys of docs/schemas/NAME.schema.json, <!-- cpp --> the public headers, and
<!-- python --> the package's signatures and docstrings.
"""

import ast
import json
import re
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def type_of(entry: dict[str, Any], definitions: dict[str, Any]) -> str:
    if "items" in entry:
        return f"list of {type_of(entry['items'], definitions)}"
    name = entry["$ref"].rpartition("/")[2]
    return str(definitions[name].get("title", f"[{name}](#{name})"))


def schema_page(name: str) -> str:
    definitions = json.loads((ROOT / f"docs/schemas/{name}.schema.json").read_text())["$defs"]
    text = ""
    for title, record in definitions.items():
        if "properties" not in record:
            continue
        base = f" It also has the keys of {type_of(record, definitions)}." if "$ref" in record else ""
        text += f"\n### {title}\n\n{record['description']}{base}\n\n| Key | Is | Meaning |\n|---|---|---|\n"
        for key, entry in record["properties"].items():
            if "description" in entry:
                text += f"| `{key}` | {type_of(entry, definitions)} | {entry['description']} |\n"
    return text


def cpp_page() -> str:
    text = ""
    for header in sorted((ROOT / "include/lanefree").iterdir()):
        body = re.sub(r"^(#.*|(}  // )?namespace lanefree.*)\n+", "", header.read_text(), flags=re.MULTILINE)
        text += f"\n## lanefree/{header.name}\n\n```cpp\n{body.strip()}\n```\n"
    return text


def outline(node: ast.stmt) -> bool:
    """Cuts a definition down to its signature and docstring, and says whether it is public."""
    if isinstance(node, ast.FunctionDef):
        node.body = node.body[:1] if ast.get_docstring(node) else [ast.Expr(ast.Constant(...))]
        return node.name == "__init__" or not node.name.startswith("_")
    if isinstance(node, ast.ClassDef):
        node.body = [member for member in node.body if outline(member)]
    return True


def python_page() -> str:
    package = ROOT / "python/lanefree"
    public = set(re.findall(r'^    "(\w+)",', (package / "__init__.py").read_text(), re.MULTILINE)) | {"JunctionEnv"}
    found = {}
    for module in [package / "_core.pyi", *package.glob("*.py")]:  # the wrappers take the place of what they wrap
        for node in ast.parse(module.read_text()).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in public and outline(node):
                source = ast.get_source_segment(module.read_text(), node) if module.suffix == ".pyi" else None
                found[node.name] = source or re.sub(r"\b_[a-z]+\.(?=\w)", "", ast.unparse(node))
    return "".join(f"\n## {name}\n\n```python\n{found[name]}\n```\n" for name in sorted(found, key=str.lower))


def on_page_markdown(markdown: str, **_: object) -> str:
    markdown = re.sub(r"<!-- schema: (\w+) -->", lambda match: schema_page(match[1]), markdown)
    return markdown.replace("<!-- cpp -->", cpp_page()).replace("<!-- python -->", python_page())
