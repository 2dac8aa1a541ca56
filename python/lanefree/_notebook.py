import html
from pathlib import Path


def framed(page: Path) -> str:
    """The page in a frame that holds all of it: it stays in a saved notebook, and shares no styles or scripts."""
    return (
        '<iframe title="lanefree report" sandbox="allow-scripts allow-downloads" '
        'style="width: 100%; height: 50rem; border: 0" '
        f'srcdoc="{html.escape(page.read_text(encoding="utf-8"))}"></iframe>'
    )
